import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  type AppContext,
  computePermissions,
  findMissingPermissions,
  ignoreDiscordErrors,
  isAllowedGuild,
  type Member,
  type RoleHierarchy,
  second,
} from "../../framework/index.ts";

/** Someone who owns a server or has Manage Server there. */
export interface Admin extends RoleHierarchy {
  readonly user: Member;
}

interface Verdict {
  readonly admin: Admin | undefined;
  readonly expiresAt: number;
}

type Asker = Pick<AppContext, "discord" | "config">;

const admissionLifetime = 30 * second;
/** Long enough that reloading a forbidden page cannot use up the bot's rate limit. */
const refusalLifetime = 5 * second;
const maxVerdicts = 200;

const verdicts = new Map<string, Verdict>();

/**
 * Returns `undefined` if the user is not an admin. With `fresh`, which every POST uses, cached access is checked again.
 */
export async function findAdmin(
  ctx: Asker,
  guildId: string,
  userId: string,
  fresh = false,
): Promise<Admin | undefined> {
  if (!isAllowedGuild(ctx.config, guildId)) return undefined;
  const key = `${guildId}/${userId}`;
  const askedAt = Date.now();
  const known = verdicts.get(key);
  if (known && known.expiresAt > askedAt && !(fresh && known.admin)) return known.admin;

  const admin = await askDiscord(ctx, guildId, userId);
  if (verdicts.size >= maxVerdicts) verdicts.clear();
  verdicts.set(key, { admin, expiresAt: askedAt + (admin ? admissionLifetime : refusalLifetime) });
  return admin;
}

async function askDiscord({ discord, config }: Asker, guildId: string, userId: string): Promise<Admin | undefined> {
  const ifThere = <T>(call: Promise<T>): Promise<T | undefined> =>
    ignoreDiscordErrors(call, Code.UnknownGuild, Code.UnknownMember, Code.UnknownUser, Code.MissingAccess);
  const [guild, member] = await Promise.all([
    ifThere(discord.guilds.get(guildId)),
    ifThere(discord.guilds.getMember(guildId, userId)),
  ]);
  if (!guild || !member) return undefined;
  const user = { ...member.user, member };
  if (findMissingPermissions(computePermissions(guild, user), ["ManageGuild"]).length > 0) return undefined;
  const bot = await discord.guilds.getMember(guildId, config.DISCORD_APPLICATION_ID);
  const { id, name, owner_id, roles } = guild;
  return { server: { id, name, owner_id, roles }, user, bot: { ...bot.user, member: bot } };
}
