import { ChannelType, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { hasDiscordCode, ignoreDiscordErrors, type MemberContext, mention, UserError } from "edgewise";
import { checkRoleHierarchy, getVoiceSession, refreshVoiceSession } from "edgewise/members";
import { assertUsableChannel } from "edgewise/messages";
import { commitSession, endSession } from "./jobs/sync.ts";
import { getSession, requireSession, type Session } from "./session.ts";

async function fetchCallerChannel(ctx: MemberContext): Promise<string | undefined> {
  try {
    return await refreshVoiceSession(ctx, ctx.user.id);
  } catch (error) {
    if (!hasDiscordCode(error, Code.MissingAccess, Code.MissingPermissions)) throw error;
    const known = getVoiceSession(ctx, ctx.user.id);
    if (known) return known.channelId;
    throw new UserError(
      "I need the View Channel and Connect permissions in your voice channel. Check the channel's permission overrides.",
    );
  }
}

export function assertSameChannel({ voiceChannelId }: Session, channelId: string | undefined): void {
  if (channelId === voiceChannelId) return;
  throw new UserError("Join {channel} to control the music.", { channel: mention.channel(voiceChannelId) });
}

/** The caller's voice channel, if the bot may play there for them. */
export async function findChannelToPlayIn(ctx: MemberContext): Promise<string> {
  const channelId = await fetchCallerChannel(ctx);
  const session = getSession(ctx);
  if (session?.queue.current) assertSameChannel(session, channelId);
  if (!channelId) throw new UserError("Join a voice channel first so I know where to play.");
  if (session?.voiceChannelId !== channelId) {
    await checkRoleHierarchy(ctx, (hierarchy) => assertUsableChannel(ctx, hierarchy, channelId, ["Connect", "Speak"]));
    if ((await ctx.discord.channels.get(channelId)).type === ChannelType.GuildStageVoice) {
      throw new UserError("I can't play music in Stage channels. Join a regular voice channel.");
    }
  }
  return channelId;
}

async function assertListening(ctx: MemberContext): Promise<void> {
  assertSameChannel(requireSession(ctx), await fetchCallerChannel(ctx));
}

/** Also works without a session while the bot is in voice, since a deploy or an outage can drop `voiceLeave`. */
export async function stopMusic(ctx: MemberContext): Promise<void> {
  if (getSession(ctx) || !(await isBotInVoice(ctx))) await assertListening(ctx);
  await endSession(ctx);
}

async function isBotInVoice({ discord, guildId }: MemberContext): Promise<boolean> {
  return Boolean((await ignoreDiscordErrors(discord.voice.getVoiceState(guildId), Code.UnknownVoiceState))?.channel_id);
}

/** Applies a change for a command or button, after checking that the caller is in the bot's channel. */
export async function changeSession(
  ctx: MemberContext,
  change: (session: Session) => Session,
): Promise<{ before: Session; after: Session }> {
  await assertListening(ctx);
  const before = requireSession(ctx);
  const after = change(before);
  await commitSession(ctx, after);
  return { before, after };
}
