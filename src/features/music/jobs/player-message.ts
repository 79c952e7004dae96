import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  day,
  type GuildContext,
  ignoreDiscordErrors,
  job,
  localValue,
  type Message,
  minute,
  type SentMessage,
  second,
} from "edgewise";
import { loadNames } from "edgewise/members";
import {
  discardMessage,
  discardPost,
  editWithFallback,
  sendWithFallback,
  unreachableMessageCodes,
} from "edgewise/messages";
import { getCueId } from "../queue.ts";
import { getPosition, getSession, type Session } from "../session.ts";
import { playerView } from "../views.ts";

/** Lets a command and the companion's response to it share one edit. */
const debounceDelay = second / 2;
const minEditInterval = 2 * second;
/** How often the progress bar is redrawn. Discord's clients count down the remaining time by themselves. */
const progressInterval = minute;

interface PlayerMessage {
  readonly channelId: string;
  readonly messageId: string;
  /** From `getPostingKey`. */
  readonly posting: string;
  /** From `getFingerprint`. */
  readonly gist: string;
  readonly at: number;
}

const playerMessage = localValue<PlayerMessage>("music.message");
/**
 * A player message whose request failed, but which Discord may have posted. This is not a job step, because it must
 * outlive the run: every change to the music schedules the job again.
 */
const unconfirmedPost = localValue<{ channelId: string; once: string; posting: string }>("music.unconfirmed", {
  lifetime: day,
});

export function schedulePlayerUpdate(ctx: GuildContext): Promise<void> {
  const lastAt = playerMessage.get(ctx)?.at ?? 0;
  return updatePlayer.schedule(ctx, {}, new Date(Math.max(Date.now() + debounceDelay, lastAt + minEditInterval)));
}

/** Records that a button's response has already updated the message, which saves an edit. */
export function markRedrawn(ctx: GuildContext, session: Session, messageId: string | undefined): void {
  const previous = playerMessage.get(ctx);
  if (!previous || previous.messageId !== messageId) return;
  playerMessage.set(ctx, { ...previous, gist: getFingerprint(session), at: Date.now() });
}

/** The only code that posts, edits or deletes the player message. It has one timer, so there is never a duplicate. */
export const updatePlayer = job({
  name: "music.show",
  retry: { alertAfter: false },
  async run(ctx): Promise<Date | undefined> {
    const session = getSession(ctx);
    const previous = playerMessage.get(ctx);
    const posting = session && getPostingKey(session);
    const isCurrent = previous?.posting === posting;
    if (previous && !isCurrent) {
      await discardMessage(ctx, { channelId: previous.channelId, id: previous.messageId });
      playerMessage.delete(ctx);
    }
    const unconfirmed = unconfirmedPost.get(ctx);
    if (unconfirmed && unconfirmed.posting !== posting) {
      await discardPost(ctx, unconfirmed);
      unconfirmedPost.delete(ctx);
    }
    if (!session) return undefined;

    // If the bot may not post in the channel, the music plays without a player message.
    const rendering = renderPlayer(ctx, session, isCurrent ? previous : undefined);
    const isShown = await ignoreDiscordErrors(rendering, ...unreachableMessageCodes);
    const remainingMs = (session.queue.current?.durationMs ?? 0) - getPosition(session);
    const isMoving = session.clock.movingSince !== null && remainingMs > progressInterval;
    return isShown && isMoving ? new Date(Date.now() + progressInterval) : undefined;
  },
});

/** False if someone has deleted the message. It is posted again only when the music changes. */
async function renderPlayer(ctx: GuildContext, session: Session, previous?: PlayerMessage): Promise<boolean> {
  const { textChannelId: channelId } = session;
  const gist = getFingerprint(session);
  const hasChanged = gist !== previous?.gist;
  if (!hasChanged && Date.now() - previous.at < progressInterval) return true;

  if (session.queue.current) await loadNames(ctx, [session.queue.current.requesterId]);
  const view = playerView(ctx, session);
  const posting = getPostingKey(session);
  const edited =
    previous &&
    (await ignoreDiscordErrors(editWithFallback(ctx, channelId, previous.messageId, view), Code.UnknownMessage));
  if (!edited && !hasChanged) return false;
  const message = edited ?? (await postPlayer(ctx, session, view, `${posting}/${previous?.messageId}`));
  playerMessage.set(ctx, { channelId, messageId: message.id, posting, gist, at: Date.now() });
  unconfirmedPost.delete(ctx);
  return true;
}

async function postPlayer(ctx: GuildContext, session: Session, view: Message, once: string): Promise<SentMessage> {
  const { textChannelId: channelId } = session;
  const isRetry = unconfirmedPost.get(ctx)?.once === once;
  unconfirmedPost.set(ctx, { channelId, once, posting: getPostingKey(session) });
  const sent = await sendWithFallback(ctx, channelId, view, { once });
  // On a retry, deduplication may return the earlier attempt's message, so bring it up to date.
  if (isRetry) await ignoreDiscordErrors(editWithFallback(ctx, channelId, sent.id, view), Code.UnknownMessage);
  return sent;
}

/** Changes whenever the player message has to be posted anew. */
function getPostingKey({ id, posting }: Session): string {
  return `${id}/${posting}`;
}

/** Changes whenever the message's content does, apart from the passing of time. */
function getFingerprint({ queue, paused, volume, voiceChannelId, clock }: Session): string {
  const tracks = [getCueId(queue), queue.loop, queue.waiting.length, queue.waiting[0]?.id];
  return JSON.stringify([...tracks, paused, volume, voiceChannelId, clock.movingSince !== null]);
}
