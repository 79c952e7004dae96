import { procedure } from "../framework/index.ts";
import type { Answer, Visit } from "./page.ts";

/** Runs a page in its server's object, after the Worker has authorized the visitor. */
export const visitServer = procedure<Visit, Answer>({
  name: "dashboard.visit",
  run: async (ctx, visit) => (await import("./serve.ts")).serve(ctx, visit),
});
