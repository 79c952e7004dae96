import { Hono } from "hono";
import * as z from "zod";
import { bearer } from "../../framework/requests/routes.ts";
import { getLink } from "../link/status.ts";
import type { Scope } from "./scope.ts";

/** The WebSocket endpoint that a companion connects to, once for each shard. */
export const companion = new Hono<Scope>().get("/", bearer("COMPANION_SECRET"), async (c) => {
  if (c.req.header("Upgrade")?.toLowerCase() !== "websocket") {
    return c.json({ error: "This route only accepts WebSocket connections" }, 400);
  }
  // Imported here so that the other routes don't have to build the protocol's schemas.
  const { handshakeSchema, PROTOCOL_VERSION } = await import("../../platform/link/protocol.ts");
  const query = c.req.query();
  if (Number(query.v) > PROTOCOL_VERSION) {
    return c.json({ error: `This Worker only supports protocol versions up to ${PROTOCOL_VERSION}` }, 426);
  }
  const { data, error } = handshakeSchema.safeParse(query);
  return data ? getLink(c.env, data.shard).fetch(c.req.raw) : c.json({ error: z.prettifyError(error) }, 400);
});
