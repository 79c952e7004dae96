import { randomBytes, randomUUID } from "node:crypto";
import { Hono } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import * as z from "zod";

export interface Player {
  uuid: string;
  username: string;
  discordId: string | null;
}

const verification = z.strictObject({ code: z.string(), discord_id: z.string().regex(/^\d+$/) });
const ban = z.strictObject({ uuid: z.string(), reason: z.string() });

/** The state and the routes of a Minecraft server's plugin. */
export class Plugin {
  readonly secret = randomBytes(24).toString("hex");
  /** Each works once, and only in upper case. */
  readonly codes = new Map<string, Player>();

  readonly bans: z.output<typeof ban>[] = [];
  /** The path of each call. */
  readonly calls: string[] = [];
  /** Responses that override the normal ones, by path. */
  readonly faults = new Map<string, () => Response>();
  donators: { discord_id: string | null; tier: string }[] = [];

  addPlayer(username: string, code: string): Player {
    const player = { uuid: randomUUID(), username, discordId: null };
    this.codes.set(code, player);
    return player;
  }

  routes(): Hono {
    return new Hono()
      .use(bearerAuth({ token: this.secret }))
      .use(async (c, next) => {
        this.calls.push(c.req.path);
        const isJson = c.req.method === "GET" || c.req.header("Content-Type") === "application/json";
        if (!isJson) return c.json({ error: "Expected JSON" }, 415);
        return this.faults.get(c.req.path)?.() ?? next();
      })
      .get("/api/donators", (c) => c.json({ donators: this.donators }))
      .post("/api/verify", async (c) => {
        const { code, discord_id } = verification.parse(await c.req.json());
        const player = this.codes.get(code);
        if (!player) return c.json({ success: false, error: "Invalid or expired code" }, 400);
        this.codes.delete(code);
        player.discordId = discord_id;
        return c.json({ success: true, username: player.username, uuid: player.uuid });
      })
      .post("/api/ban", async (c) => {
        this.bans.push(ban.parse(await c.req.json()));
        return c.body(null, 204);
      });
  }
}
