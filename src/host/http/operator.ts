import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { snowflake } from "../../framework/entities.ts";
import { reportFailure } from "../../framework/errors/failure.ts";
import { probeDiscord } from "../../framework/health/discord.ts";
import { getDeletionTime, listRemovedServers } from "../../framework/removal/registry.ts";
import { bearer } from "../../framework/requests/routes.ts";
import { fetchServerPage, type ServerPage } from "../../framework/servers.ts";
import { deleteServerData } from "../removed-servers.ts";
import { getStub } from "../stubs.ts";
import { tick } from "../tick.ts";
import type { Scope } from "./scope.ts";

const deletionRefusals = {
  "still-a-member": "The bot is still in that server. Remove it from the server first.",
  "wrong-token": "The Worker's DISCORD_TOKEN belongs to another application, so the bot may still be in that server.",
};

/** The CLI's endpoints. `/reload` and `/check` cover one page of servers: while `next` is set, call again with `?after=<next>`. */
export const operator = new Hono<Scope>()
  .use(bearer("OPERATOR_TOKEN"))
  .post("/reload", async (c) => {
    const { servers, next } = await fetchRequestedPage(c);
    const problems = await Promise.all(servers.map(({ id }) => getStub(c.env, "GUILD", id).reload()));
    const problem = problems.find(Boolean);
    if (problem) throw new HTTPException(503, { message: problem });
    if (next === null) await tick(c.env).catch(throwPlanningFailed);
    return c.json({ reloaded: servers.length, next });
  })
  .get("/check", async (c) => {
    const { servers, next } = await fetchRequestedPage(c);
    const reports = servers.map(async ({ id, name }) => ({
      id,
      name,
      problems: await getStub(c.env, "GUILD", id)
        .diagnose()
        .catch((error: unknown) => [reportFailure(c.var.app, error)]),
      tips: await getStub(c.env, "GUILD", id)
        .listPermissionTips()
        .catch(() => []),
    }));
    return c.json({ servers: await Promise.all(reports), next });
  })
  .get("/discord", async (c) => {
    const block = await probeDiscord(c.var.app).catch((error: unknown) => {
      throw new HTTPException(503, { message: reportFailure(c.var.app, error) });
    });
    return c.json({ block: block ? { reason: block.reason, until: new Date(block.until) } : null });
  })
  .get("/removed", async (c) => {
    const servers = (await listRemovedServers.call(c.var.app, undefined)).map((server) => {
      const deleteAt = getDeletionTime(c.var.app.config, server);
      return { id: server.id, removedAt: new Date(server.removedAt), deleteAt: deleteAt ? new Date(deleteAt) : null };
    });
    return c.json({ servers });
  })
  .delete("/servers/:id", async (c) => {
    const id = snowflake.safeParse(c.req.param("id"));
    if (!id.success) throw new HTTPException(400, { message: "That isn't a valid server ID." });
    const deletion = await deleteServerData(c.env, id.data);
    if ("refused" in deletion) throw new HTTPException(409, { message: deletionRefusals[deletion.refused] });
    return c.json({ deleted: true, rows: deletion.rows });
  });

/** The tick has logged its own failures. */
function throwPlanningFailed(): never {
  throw new HTTPException(503, {
    message: "Some timers couldn't be scheduled. Try again, or wait for the next cron run.",
  });
}

async function fetchRequestedPage(c: Context<Scope>): Promise<ServerPage> {
  const after = snowflake.optional().safeParse(c.req.query("after"));
  if (!after.success) throw new HTTPException(400, { message: "`after` must be a server ID" });
  return fetchServerPage(c.var.app, after.data);
}
