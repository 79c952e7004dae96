import { type MemberContext, mention, type Person, UserError } from "edgewise";
import { actInServer, canUseCommand } from "edgewise/commands";
import {
  computePermissions,
  fetchRoleHierarchy,
  findHighestRole,
  findMissingPermissions,
  isAbove,
  type RoleHierarchy,
} from "edgewise/members";
import { type ReversibleCase, reversingCommands } from "./select.ts";

/** Peers may undo each other's actions, since that's how a team recovers from one stolen account. */
export function assertMayUndoActionsOf({ server }: RoleHierarchy, moderator: Person, subject: Person): void {
  if (moderator.id === server.owner_id || moderator.id === subject.id) return;
  if (subject.id === server.owner_id || isAbove(findHighestRole(server, subject), findHighestRole(server, moderator))) {
    throw new UserError(
      "You can't undo the actions of {user}, because they rank above you. Ask someone with a higher role.",
      {
        user: mention.user(subject.id),
      },
    );
  }
}

/** Separates the cases that the moderator could reverse with the ordinary commands from those that they couldn't. */
export async function sortByAccess(
  ctx: MemberContext,
  cases: readonly ReversibleCase[],
): Promise<{ allowed: ReversibleCase[]; denied: ReversibleCase[] }> {
  const hasChannelLocks = cases.some(({ channelId }) => channelId !== null);
  const [hierarchy, channels] = await Promise.all([
    fetchRoleHierarchy(ctx),
    hasChannelLocks ? ctx.discord.guilds.getChannels(ctx.guildId) : [],
  ]);
  const inServer = actInServer(ctx, hierarchy, ctx.user);

  const mayUndo = ({ action, channelId, userId }: ReversibleCase): boolean => {
    // As with `/case delete`, only the owner may void a case about themselves.
    if (userId === ctx.user.id && userId !== hierarchy.server.owner_id) return false;
    // The list has no threads or deleted channels, so the moderator's roles alone decide for those.
    const overwrites = channels.find(({ id }) => id === channelId)?.permission_overwrites;
    if (!overwrites) return canUseCommand(inServer, reversingCommands[action]);
    const permissions = computePermissions(hierarchy.server, ctx.user, overwrites);
    const canView = findMissingPermissions(permissions, ["ViewChannel"]).length === 0;
    return canView && canUseCommand({ ...inServer, permissions }, reversingCommands[action]);
  };
  const { allowed = [], denied = [] } = Object.groupBy(cases, (entry) => (mayUndo(entry) ? "allowed" : "denied"));
  return { allowed, denied };
}
