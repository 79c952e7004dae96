import { affectsRoleHierarchy, type LinkEvent } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";
import type { Role } from "../entities.ts";
import { toPerson } from "../events/event-user.ts";
import { getRoleEventCount, type HierarchyData, hierarchyCache, isSameFeed } from "./hierarchy-cache.ts";

/** Applies the role changes among these events. A batch that has none costs no read or write. */
export function updateHierarchyCache(ctx: GuildContext, events: readonly LinkEvent[], connectedAt: number): void {
  const changes = events.filter(affectsRoleHierarchy);
  if (changes.length === 0) return;
  getRoleEventCount(ctx).total++;
  const before = hierarchyCache.get(ctx);
  let entry = before;
  for (const event of changes) {
    const feed = { connectedAt, sessionId: event.stream };
    const current = entry && isSameFeed(entry.feed, feed) ? entry : undefined;
    if (current && event.seq <= current.seq) continue;
    const data = applyEvent(ctx, current?.data, event);
    if (data !== entry?.data) entry = data && { data, feed, seq: event.seq };
  }
  if (!entry) hierarchyCache.delete(ctx);
  else if (entry !== before) hierarchyCache.set(ctx, entry);
}

function applyEvent(ctx: GuildContext, data: HierarchyData | undefined, event: LinkEvent): HierarchyData | undefined {
  const botId = ctx.config.DISCORD_APPLICATION_ID;
  if (event.kind === "catchUp") {
    const { server } = event.data;
    const bot = server?.bots.find(({ user }) => user.id === botId);
    if (!server || !bot) return undefined;
    const { name, ownerId: owner_id, roles } = server;
    return { server: { id: ctx.guildId, name, owner_id, roles }, bot: toPerson(bot.user, bot.member) };
  }
  if (!data) return undefined;
  const withRoles = (roles: readonly Role[]): HierarchyData => ({ ...data, server: { ...data.server, roles } });
  const listOtherRoles = (roleId: string): Role[] => data.server.roles.filter(({ id }) => id !== roleId);
  switch (event.kind) {
    case "roleCreate":
    case "roleUpdate":
      return withRoles([...listOtherRoles(event.data.id), event.data]);
    case "roleDelete":
      return withRoles(listOtherRoles(event.data.id));
    case "serverUpdate":
      return { ...data, server: { ...data.server, name: event.data.name, owner_id: event.data.ownerId } };
    // Discord reports changes to the bot's own member even without the Server Members Intent.
    case "memberUpdate":
      return event.data.user.id === botId ? { ...data, bot: toPerson(event.data.user, event.data.member) } : data;
    default:
      return undefined;
  }
}
