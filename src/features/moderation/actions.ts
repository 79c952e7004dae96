import { type APIGuildMember, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { day, type GuildContext, ignoreDiscordErrors, localMap, minute, second } from "edgewise";
import { toStorableText } from "edgewise/text";
import type { Action, Case, CaseDraft } from "./schema.ts";

export const maxTimeoutDuration = 28 * day;

interface ActionDetails {
  /** For Discord's audit log. */
  readonly reason: string;
  readonly deleteMessageSeconds?: number;
}

interface DiscordAction {
  /** When to DM the member. Once they have been removed from the server, a DM can no longer reach them. */
  readonly notify: "before" | "after" | "never";
  perform(ctx: GuildContext, entry: Case, details: ActionDetails): Promise<unknown>;
  /** Checks Discord's current state, for when the response to `perform` was lost. */
  tookEffect(ctx: GuildContext, entry: Case): Promise<boolean>;
}

/** How to perform and verify each kind of case on Discord. */
export const actions: Readonly<Record<Action, DiscordAction>> = {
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
    perform({ discord, guildId }, entry, { reason }) {
      const until = new Date(getTimeoutEnd(entry)).toISOString();
      return discord.guilds.editMember(guildId, entry.userId, { communication_disabled_until: until }, { reason });
    },
    /** Only the end time distinguishes it from an earlier timeout, and Discord may round that time. */
    async tookEffect(ctx, entry) {
      const until = (await fetchTargetMember(ctx, entry))?.communication_disabled_until;
      return Math.abs(Date.parse(until ?? "") - getTimeoutEnd(entry)) < second;
    },
  },
  warn: { notify: "after", perform: async () => undefined, tookEffect: async () => true },
};

/** Stays a minute under the maximum, because Discord rejects exactly 28 days if its clock is behind ours. */
function getTimeoutEnd({ createdAt, expiresAt }: Case): number {
  return Math.min(Number(expiresAt), createdAt.getTime() + maxTimeoutDuration - minute);
}

const notPerformedCases = localMap<true>("moderation.not-performed", { lifetime: 7 * day });
const getCaseKey = ({ userId, createdAt }: CaseDraft): string => `${userId}/${createdAt.getTime()}`;

/**
 * Pending cases that were definitely not performed. Discord's state cannot show this, because a user who was already
 * banned looks the same as one we just banned.
 */
export const notPerformed = {
  has: (ctx: GuildContext, draft: CaseDraft): boolean => notPerformedCases.get(ctx, getCaseKey(draft)) === true,
  add: (ctx: GuildContext, draft: CaseDraft): void => notPerformedCases.set(ctx, getCaseKey(draft), true),
  delete: (ctx: GuildContext, draft: CaseDraft): void => notPerformedCases.delete(ctx, getCaseKey(draft)),
};

const performedCases = localMap<number>("moderation.performed", { lifetime: 7 * day });

/** Pending cases that were definitely performed. They may already be in the log, so they are never discarded. */
export const performed = {
  has: (ctx: GuildContext, entry: Case): boolean => performedCases.get(ctx, getCaseKey(entry)) !== undefined,
  add: (ctx: GuildContext, entry: Case): void => performedCases.set(ctx, getCaseKey(entry), entry.number),
  delete: (ctx: GuildContext, entry: Case): void => performedCases.delete(ctx, getCaseKey(entry)),
  numbers: (ctx: GuildContext): number[] => performedCases.entries(ctx).map(([, number]) => number),
};

/** The reason for the user's current ban: "" if it has none, or `undefined` if they are not banned. */
export async function fetchBanReason({ discord, guildId }: GuildContext, userId: string): Promise<string | undefined> {
  const ban = await ignoreDiscordErrors(discord.guilds.getMemberBan(guildId, userId), Code.UnknownBan);
  return ban && toStorableText(ban.reason ?? "");
}

async function isBanned(ctx: GuildContext, entry: Case): Promise<boolean> {
  return (await fetchBanReason(ctx, entry.userId)) !== undefined;
}

function fetchTargetMember({ discord, guildId }: GuildContext, { userId }: Case): Promise<APIGuildMember | undefined> {
  return ignoreDiscordErrors(discord.guilds.getMember(guildId, userId), Code.UnknownMember);
}
