import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  day,
  discardMessage,
  discardPost,
  editWithFallback,
  type GuildContext,
  ignoreDiscordErrors,
  job,
  loadNames,
  localValue,
  type Message,
  minute,
  type SentMessage,
  second,
  sendWithFallback,
  unreachableMessageCodes,
} from "../../../framework/index.ts";
import { getCueId } from "../queue.ts";
import { getPosition, getSession, type Session } from "../session.ts";
import { playerView } from "../views.ts";

/** Lets a command and the companion's answer to it share one edit. */
const debounceDelay = second / 2;
const minEditInterval = 2 * second;
/** The bar is redrawn this rarely; Discord's clients count down the time left by themselves. */
const progressInterval = minute;

interface PlayerMessage {
  readonly channelId: string;
  readonly messageId: string;
  readonly posting: string;
  readonly gist: string;
  readonly at: number;
}

const playerMessage = localValue<PlayerMessage>("music.message");
/** A player that was sent, and may be up although no answer came. */
const unconfirmedPost = localValue<{ channelId: string; once: string; posting: string }>("music.unconfirmed", {
  lifetime: day,
});

export function schedulePlayerUpdate(ctx: GuildContext): Promise<void> {
  const lastAt = playerMessage.get(ctx)?.at ?? 0;
  return updatePlayer.schedule(ctx, {}, new Date(Math.max(Date.now() + debounceDelay, lastAt + minEditInterval)));
}

/** A click's own answer has redrawn this message, which spares an edit. */
export function markRedrawn(ctx: GuildContext, session: Session, messageId: string | undefined): void {
  const shown = playerMessage.get(ctx);
  if (!shown || shown.messageId !== messageId) return;
  playerMessage.set(ctx, { ...shown, gist: getFingerprint(session), at: Date.now() });
}

/** The only code that posts, edits or deletes the player. One timer runs it, so there is never a second message. */
export const updatePlayer = job({
  name: "music.show",
  payload: z.object({}),
  async run(ctx): Promise<Date | undefined> {
    const session = getSession(ctx);
    const shown = playerMessage.get(ctx);
    const isCurrent = session && shown?.posting === getPostingKey(session);
    if (shown && !isCurrent) {
      await discardMessage(ctx, { channelId: shown.channelId, id: shown.messageId });
      playerMessage.delete(ctx);
    }
    const stray = unconfirmedPost.get(ctx);
    if (stray && !(session && stray.posting === getPostingKey(session))) {
      await discardPost(ctx, stray);
      unconfirmedPost.delete(ctx);
    }
    if (!session) return undefined;

    // Music goes on without a message where the bot may not post.
    const isUp = await ignoreDiscordErrors(
      renderPlayer(ctx, session, isCurrent ? shown : undefined),
      ...unreachableMessageCodes,
    );
    const left = (session.queue.current?.durationMs ?? 0) - getPosition(session);
    const isMoving = session.clock.movingSince !== null && left > progressInterval;
    return isUp && isMoving ? new Date(Date.now() + progressInterval) : undefined;
  },
});

/** False if someone has deleted the message. It stays away until there is news. */
async function renderPlayer(ctx: GuildContext, session: Session, shown: PlayerMessage | undefined): Promise<boolean> {
  const { textChannelId: channelId } = session;
  const gist = getFingerprint(session);
  const hasNews = gist !== shown?.gist;
  if (!hasNews && Date.now() - shown.at < progressInterval) return true;

  if (session.queue.current) await loadNames(ctx, [session.queue.current.requesterId]);
  const view = playerView(ctx, session);
  const posting = getPostingKey(session);
  const edited =
    shown && (await ignoreDiscordErrors(editWithFallback(ctx, channelId, shown.messageId, view), Code.UnknownMessage));
  if (!edited && !hasNews) return false;
  const message = edited ?? (await postPlayer(ctx, session, view, `${posting}/${shown?.messageId}`));
  playerMessage.set(ctx, { channelId, messageId: message.id, posting, gist, at: Date.now() });
  unconfirmedPost.delete(ctx);
  return true;
}

async function postPlayer(ctx: GuildContext, session: Session, view: Message, once: string): Promise<SentMessage> {
  const { textChannelId: channelId } = session;
  const isRetry = unconfirmedPost.get(ctx)?.once === once;
  unconfirmedPost.set(ctx, { channelId, once, posting: getPostingKey(session) });
  const sent = await sendWithFallback(ctx, channelId, view, { once });
  // It may be the earlier try's message, which is out of date.
  if (isRetry) await ignoreDiscordErrors(editWithFallback(ctx, channelId, sent.id, view), Code.UnknownMessage);
  return sent;
}

function getPostingKey({ id, posting }: Session): string {
  return `${id}/${posting}`;
}

/** All that the message shows, but for the passing of time. */
function getFingerprint({ queue, paused, volume, voiceChannelId, clock }: Session): string {
  const { loop, waiting } = queue;
  const isMoving = clock.movingSince !== null;
  return JSON.stringify([
    getCueId(queue),
    loop,
    waiting.length,
    waiting[0]?.id,
    paused,
    volume,
    voiceChannelId,
    isMoving,
  ]);
}
