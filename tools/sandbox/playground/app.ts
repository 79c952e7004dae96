import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { streamSSE } from "hono/streaming";
import * as z from "zod";
import { getErrorMessage } from "../../operator-error.ts";
import { Actions } from "./actions.ts";
import type { Asset } from "./bundle.ts";
import { ownOriginOnly, strictHeaders } from "./guard.ts";
import type { Journal } from "./journal.ts";
import { actionRequest } from "./protocol.ts";
import { buildSnapshot, type PlaygroundSandbox } from "./view.ts";

/** Room for the page's 10 MiB of files, in base64. */
const MAX_BODY_BYTES = 16 * 1024 * 1024;

export function createApp(stage: PlaygroundSandbox, journal: Journal, assets: Map<string, Asset>): Hono {
  const actions = new Actions(stage);
  const app = new Hono();
  app.use(ownOriginOnly, strictHeaders(upstreamOrigins(stage)));

  app.get("/api/events", (c) =>
    streamSSE(c, async (stream) => {
      let sent = "";
      while (!stream.aborted) {
        const data = JSON.stringify(buildSnapshot(stage, journal, c.req.query("user")));
        const changed = journal.nextChange();
        if (data !== sent) await stream.writeSSE({ data, retry: 1000 });
        sent = data;
        await changed;
      }
    }),
  );

  const limit = bodyLimit({
    maxSize: MAX_BODY_BYTES,
    onError: (c) => c.json({ error: "That's too large. You can attach up to 10 MiB at a time." }, 413),
  });
  app.post("/api/actions", limit, async (c) => {
    const request = actionRequest.safeParse(await c.req.json().catch(() => undefined));
    if (!request.success) return c.json({ error: z.prettifyError(request.error) }, 400);
    return c.json(await actions.perform(request.data));
  });

  app.get("/api/traffic/:id", (c) => {
    const bodies = journal.bodies(Number(c.req.param("id")));
    return bodies ? c.json(bodies) : c.notFound();
  });

  app.get("/attachments/:id", async (c) => {
    const file = stage.guild.world.files.get(c.req.param("id"));
    if (!file) return c.notFound();
    // Anyone can upload, so nothing but an image is ever shown in this origin.
    const type = /^image\/(png|jpeg|gif|webp|avif)$/.test(file.type) ? file.type : "application/octet-stream";
    return c.body(await file.arrayBuffer(), 200, { "content-type": type });
  });

  app.get("/:name?", (c) => {
    const asset = assets.get(c.req.param("name") ?? "index.html");
    return asset ? c.body(asset.body, 200, { "content-type": asset.type, "cache-control": "no-store" }) : c.notFound();
  });

  return app.onError((error, c) => {
    console.error(error);
    return c.json(
      { error: `The sandbox ran into an error: ${getErrorMessage(error)}. See its terminal for details.` },
      500,
    );
  });
}

/** Where the mocks serve from, so that the page may show their images. */
function upstreamOrigins({ upstreams }: PlaygroundSandbox): string[] {
  const urls = Object.values(upstreams).flatMap(({ variables }) => Object.values(variables));
  return [...new Set(urls.flatMap((url) => /^http:\/\/127\.0\.0\.1:\d+/.exec(url)?.[0] ?? []))];
}
