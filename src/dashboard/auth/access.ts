import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type AppContext, ignoreDiscordErrors, type Member, second } from "edgewise";
import { isAllowedGuild } from "edgewise/http";
import { computePermissions, findMissingPermissions, type RoleHierarchy, toMember } from "edgewise/members";
import { hasStaffAccess } from "./page-access.ts";

/** Someone who owns a server, has Manage Server there, or is staff whom some page is open to. */
export interface Admin extends RoleHierarchy {
  readonly user: Member;
}

interface CachedAccess {
  readonly admin: Admin | undefined;
  readonly expiresAt: number;
}

const grantedLifetime = 30 * second;
/** Long enough that reloading a forbidden page cannot use up the bot's rate limit. */
const deniedLifetime = 5 * second;
const maxCacheSize = 200;

const accessCache = new Map<string, CachedAccess>();

/**
 * Returns `undefined` if the user is not an admin. With `fresh`, which every POST uses, cached access is checked again.
 */
export async function findAdmin(
  ctx: AppContext,
  guildId: string,
  userId: string,
  fresh = false,
): Promise<Admin | undefined> {
  if (!isAllowedGuild(ctx.config, guildId)) return undefined;
  const key = `${guildId}/${userId}`;
  const now = Date.now();
  const known = accessCache.get(key);
  if (known && known.expiresAt > now && !(fresh && known.admin)) return known.admin;

  const admin = await fetchAdmin(ctx, guildId, userId);
  if (accessCache.size >= maxCacheSize) accessCache.clear();
  accessCache.set(key, { admin, expiresAt: now + (admin ? grantedLifetime : deniedLifetime) });
  return admin;
}

async function fetchAdmin(ctx: AppContext, guildId: string, userId: string): Promise<Admin | undefined> {
  const { discord, config } = ctx;
  const orUndefined = <T>(call: Promise<T>): Promise<T | undefined> =>
    ignoreDiscordErrors(call, Code.UnknownGuild, Code.UnknownMember, Code.UnknownUser, Code.MissingAccess);
  const [guild, member] = await Promise.all([
    orUndefined(discord.guilds.get(guildId)),
    orUndefined(discord.guilds.getMember(guildId, userId)),
  ]);
  if (!guild || !member) return undefined;
  const user = toMember(member);
  const isManager = findMissingPermissions(computePermissions(guild, user), ["ManageGuild"]).length === 0;
  if (!isManager && member.roles.length === 0) return undefined;
  const bot = await discord.guilds.getMember(guildId, config.DISCORD_APPLICATION_ID);
  const { id, name, owner_id, roles } = guild;
  const visitor = { server: { id, name, owner_id, roles }, user, bot: toMember(bot) };
  return isManager || (await hasStaffAccess.call(ctx, guildId, visitor)) ? visitor : undefined;
}
