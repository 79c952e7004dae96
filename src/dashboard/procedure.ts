import { procedure } from "edgewise/http";
import type { ForwardedRequest, PageResponse } from "./page.ts";

/** Runs a page in its server's object, after the Worker has authorized the visitor. */
export const servePage = procedure<ForwardedRequest, PageResponse>({
  name: "dashboard.visit",
  run: async (ctx, forwarded) => (await import("./serve.ts")).serve(ctx, forwarded),
});
