import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import { type Member, toMember } from "../entities.ts";
import { type MemberState, withMemberState } from "./member-state.deprecated.ts";

/** Discord's errors for a user who is not in the server, or a server that the bot has left. */
export const memberGoneCodes = [Code.UnknownMember, Code.UnknownUser, Code.UnknownGuild];

/** The most members that Discord returns at once. */
const pageSize = 1_000;

/** Fetches a member as they are now. Returns `undefined` if they, or the bot, are not in the server. */
export async function fetchMember({ discord, guildId }: GuildContext, userId: string): Promise<Member | undefined> {
  const member = await ignoreDiscordErrors(discord.guilds.getMember(guildId, userId), ...memberGoneCodes);
  return member && toMember(member);
}

/**
 * Fetches a page of members in order of ID. If `next` is set, pass it as `after` to get the following page.
 * Throws Missing Access without the Server Members Intent.
 */
export async function fetchMemberPage(
  { discord, guildId }: GuildContext,
  after: string | undefined,
): Promise<{ members: (Member & MemberState)[]; next: string | undefined }> {
  const page = await discord.guilds.getMembers(guildId, { limit: pageSize, after });
  const members = page.map((member) => withMemberState(toMember(member)));
  return { members, next: members[pageSize - 1]?.id };
}

/**
 * Fetches the voice channel that a user is in. Events can arrive after a command that the user ran later, so this is
 * more current than `getVoiceSession`. Throws if the bot may not connect to that channel.
 */
export async function fetchVoiceChannel(ctx: GuildContext, userId: string): Promise<string | undefined> {
  const lookup = ctx.discord.voice.getUserVoiceState(ctx.guildId, userId);
  return (await ignoreDiscordErrors(lookup, Code.UnknownVoiceState, Code.UnknownMember))?.channel_id ?? undefined;
}
