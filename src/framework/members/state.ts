import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { EventMember } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";
import type { Member } from "../entities.ts";

/** A member in one shape, whether an event, an interaction or Discord's API told of them. */
export interface MemberState extends Omit<EventMember, "nick"> {
  readonly id: string;
  readonly bot: boolean;
}

export function stateOfMember({ id, bot = false, member }: Member): MemberState {
  const timeOf = (iso: string | null | undefined): number | null => (iso ? Date.parse(iso) : null);
  return {
    id,
    bot,
    roles: member.roles,
    pending: member.pending ?? false,
    joinedAt: timeOf(member.joined_at),
    timeoutUntil: timeOf(member.communication_disabled_until),
  };
}

/** `undefined` once they, or the bot, have left. */
export async function fetchMemberState(ctx: GuildContext, userId: string): Promise<MemberState | undefined> {
  const member = await ignoreDiscordErrors(
    ctx.discord.guilds.getMember(ctx.guildId, userId),
    Code.UnknownMember,
    Code.UnknownGuild,
  );
  return member && stateOfMember({ ...member.user, member });
}

/** Asks Discord, since an event can trail the command that follows it. Throws where the bot may not connect. */
export async function fetchVoiceChannel(ctx: GuildContext, userId: string): Promise<string | undefined> {
  const lookup = ctx.discord.voice.getUserVoiceState(ctx.guildId, userId);
  return (await ignoreDiscordErrors(lookup, Code.UnknownVoiceState, Code.UnknownMember))?.channel_id ?? undefined;
}

/** Discord's largest. */
const pageSize = 1_000;

/** In order of id. While `next` is set, more may follow it. Throws Missing Access without the Server Members Intent. */
export async function fetchMemberPage(
  { discord, guildId }: GuildContext,
  after: string | undefined,
): Promise<{ members: MemberState[]; next: string | undefined }> {
  const page = await discord.guilds.getMembers(guildId, { limit: pageSize, after });
  const members = page.map((member) => stateOfMember({ ...member.user, member }));
  return { members, next: members[pageSize - 1]?.id };
}
