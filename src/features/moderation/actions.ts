import { type APIGuildMember, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { day, type GuildContext, ignoreDiscordErrors, minute, second } from "edgewise";
import { toStorableText } from "edgewise/text";
import type { Case, UserAction, UserCase } from "./schema.ts";

export const maxTimeoutDuration = 28 * day;

export interface ActionDetails {
  /** For Discord's audit log. */
  readonly reason: string;
  readonly deleteMessageSeconds?: number;
}

interface DiscordAction {
  /** When to DM the member. Once they have been removed from the server, a DM can no longer reach them. */
  readonly notify: "before" | "after" | "never";
  perform(ctx: GuildContext, entry: UserCase, details: ActionDetails): Promise<unknown>;
  /** Checks Discord's current state, for when the response to `perform` was lost. */
  tookEffect(ctx: GuildContext, entry: UserCase): Promise<boolean>;
}

/** How to perform and verify each kind of case on Discord. */
export const actions: Readonly<Record<UserAction, DiscordAction>> = {
  ban: {
    notify: "before",
    perform: ({ discord, guildId }, { userId }, { reason, deleteMessageSeconds = 0 }) =>
      discord.guilds.banUser(guildId, userId, { delete_message_seconds: deleteMessageSeconds }, { reason }),
    tookEffect: isBanned,
  },
  unban: {
    notify: "never",
    perform: ({ discord, guildId }, { userId }, { reason }) => discord.guilds.unbanUser(guildId, userId, { reason }),
    tookEffect: async (ctx, entry) => !(await isBanned(ctx, entry)),
  },
  kick: {
    notify: "before",
    perform: ({ discord, guildId }, { userId }, { reason }) => discord.guilds.removeMember(guildId, userId, { reason }),
    async tookEffect(ctx, entry) {
      const member = await fetchTargetMember(ctx, entry);
      return !member || Date.parse(member.joined_at ?? "") > entry.createdAt.getTime();
    },
  },
  timeout: {
    notify: "after",
    perform: (ctx, entry, { reason }) => setTimeoutEnd(ctx, entry.userId, getTimeoutEnd(entry), reason),
    tookEffect: async (ctx, entry) => isSameTimeout(await fetchTimeoutEnd(ctx, entry), entry),
  },
  untimeout: {
    notify: "after",
    perform: (ctx, { userId }, { reason }) => setTimeoutEnd(ctx, userId, null, reason),
    tookEffect: async (ctx, entry) => (await fetchTimeoutEnd(ctx, entry)) === undefined,
  },
  warn: { notify: "after", perform: async () => undefined, tookEffect: async () => true },
};

/** Stays a minute under the maximum, because Discord rejects exactly 28 days if its clock is behind ours. */
export function getTimeoutEnd({ createdAt, expiresAt }: Case): number {
  return Math.min(Number(expiresAt), createdAt.getTime() + maxTimeoutDuration - minute);
}

/** Only the end time distinguishes one timeout from another, and Discord may round that time. */
export function isSameTimeout(endsAt: number | undefined, entry: Case): boolean {
  return [getTimeoutEnd(entry), Number(entry.expiresAt)].some((end) => Math.abs(Number(endsAt) - end) < second);
}

/** Pass `null` to remove the timeout. */
export async function setTimeoutEnd(
  ctx: GuildContext,
  userId: string,
  endsAt: number | null,
  reason: string,
): Promise<void> {
  const until = endsAt === null ? null : new Date(endsAt).toISOString();
  await ctx.discord.guilds.editMember(ctx.guildId, userId, { communication_disabled_until: until }, { reason });
}

async function fetchTimeoutEnd(ctx: GuildContext, entry: UserCase): Promise<number | undefined> {
  const endsAt = Date.parse((await fetchTargetMember(ctx, entry))?.communication_disabled_until ?? "");
  // A short timeout may have expired by now, and still shows that it was applied.
  return endsAt > entry.createdAt.getTime() ? endsAt : undefined;
}

/** The reason for the user's current ban: "" if it has none, or `undefined` if they are not banned. */
export async function fetchBanReason({ discord, guildId }: GuildContext, userId: string): Promise<string | undefined> {
  const ban = await ignoreDiscordErrors(discord.guilds.getMemberBan(guildId, userId), Code.UnknownBan);
  return ban && toStorableText(ban.reason ?? "");
}

async function isBanned(ctx: GuildContext, entry: UserCase): Promise<boolean> {
  return (await fetchBanReason(ctx, entry.userId)) !== undefined;
}

function fetchTargetMember(
  { discord, guildId }: GuildContext,
  { userId }: UserCase,
): Promise<APIGuildMember | undefined> {
  return ignoreDiscordErrors(discord.guilds.getMember(guildId, userId), Code.UnknownMember);
}
