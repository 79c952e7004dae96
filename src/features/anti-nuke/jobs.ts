import { findUser, type GuildContext, job, reportFailure, snowflake } from "edgewise";
import { isTransient } from "edgewise/errors";
import { fetchRoleHierarchy, isStaffRole, mentionWithName } from "edgewise/members";
import * as z from "zod";
import { alertOwner } from "./alert.ts";
import { removeDangerousRoles } from "./roles.ts";
import { antiNukeSettings, featureId } from "./settings.ts";
import { forgive, recentlyReported, suspensions } from "./store.ts";
import { buildAlert, describeBurst, type Response } from "./views.ts";

/** Runs each time that someone reaches a limit, but alerts the owner only once while they keep going. */
export const respondJob = job({
  name: "anti-nuke.respond",
  payload: z.object({
    actorId: snowflake,
    kind: z.enum(["channels", "roles", "webhooks", "members"]),
    count: z.number(),
    at: z.number(),
  }),
  key: ({ actorId }) => actorId,
  async run(ctx, { actorId, ...burst }) {
    const hierarchy = await fetchRoleHierarchy(ctx);
    if (actorId === hierarchy.server.owner_id || !isWatched(ctx, actorId)) return;
    await removeRolesAndReport(ctx, actorId, { isRepeat: false }, async (response) => {
      if (recentlyReported.get(ctx, actorId)) return;
      const summary = describeBurst(ctx, await formatUser(ctx, actorId), burst);
      const alert = buildAlert(ctx, hierarchy, actorId, summary, response);
      await alertOwner(ctx, hierarchy, alert, `anti-nuke/${actorId}/${burst.at}`);
      recentlyReported.set(ctx, actorId, true);
    });
  },
});

/** Someone gave a role or permission to a member whose roles were removed. Only the owner's word counts. */
export const returnedRolesJob = job({
  name: "anti-nuke.returned-roles",
  payload: z.object({ actorId: snowflake, giverId: snowflake, roleIds: z.array(snowflake), at: z.number() }),
  key: ({ actorId, at }) => `${actorId}/${at}`,
  async run(ctx, { actorId, giverId, roleIds, at }) {
    const hierarchy = await fetchRoleHierarchy(ctx);
    if (!roleIds.some((id) => isStaffRole(hierarchy, id))) return;
    const { owner_id: ownerId } = hierarchy.server;
    const suspension = suspensions.get(ctx, actorId);
    if (!suspension || suspension.isLifted || actorId === ownerId || !isWatched(ctx, actorId)) return;
    if (giverId === ownerId) {
      suspensions.set(ctx, actorId, { ...suspension, isLifted: true });
      return forgive(ctx, actorId, at);
    }
    await removeRolesAndReport(ctx, actorId, { isRepeat: true }, async (response) => {
      const summary = ctx.t("{giver} gave staff roles or permissions to {user} without your approval.", {
        giver: await formatUser(ctx, giverId),
        user: mentionWithName(actorId, suspension.name),
      });
      const alert = buildAlert(ctx, hierarchy, actorId, summary, response);
      await alertOwner(ctx, hierarchy, alert, `anti-nuke/${actorId}/${giverId}/${suspension.since}`);
    });
  },
});

function isWatched({ settings }: GuildContext, userId: string): boolean {
  return settings.isOn(featureId) && !settings.get(antiNukeSettings).trusted.includes(userId);
}

/** The owner hears of it even if the roles couldn't be removed. After an outage, the job then tries again. */
async function removeRolesAndReport(
  ctx: GuildContext,
  actorId: string,
  options: { readonly isRepeat: boolean },
  report: (response: Response) => Promise<void>,
): Promise<void> {
  let response: Response;
  try {
    if (ctx.settings.get(antiNukeSettings).mode === "remove")
      response = await removeDangerousRoles(ctx, actorId, options);
  } catch (error) {
    await report({ problem: reportFailure(ctx, error) });
    if (isTransient(error)) throw error;
    return;
  }
  await report(response);
}

async function formatUser(ctx: GuildContext, userId: string): Promise<string> {
  const user = await findUser(ctx, userId).catch((error: unknown) => void reportFailure(ctx, error));
  return mentionWithName(userId, user?.username);
}
