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
} from "../../framework/index.ts";
import { cueOf } from "./queue.ts";
import { positionOf, type Session, sessionOf } from "./session.ts";
import { playerView } from "./views.ts";

/** Lets a command and the companion's answer to it share one edit. */
const settleTime = second / 2;
const leastBetweenEdits = 2 * second;
/** The bar is redrawn this rarely; Discord's clients count down the time left by themselves. */
const progressInterval = minute;

interface Shown {
  readonly channelId: string;
  readonly messageId: string;
  readonly posting: string;
  readonly gist: string;
  readonly at: number;
}

const shownPlayer = localValue<Shown>("music.message");
/** A player that was sent, and may be up although no answer came. */
const unconfirmed = localValue<{ channelId: string; once: string; posting: string }>("music.unconfirmed", {
  lifetime: day,
});

export function showSoon(ctx: GuildContext): Promise<void> {
  const lastAt = shownPlayer.get(ctx)?.at ?? 0;
  return showPlayer.schedule(ctx, {}, new Date(Math.max(Date.now() + settleTime, lastAt + leastBetweenEdits)));
}

/** A click's own answer has redrawn this message, which spares an edit. */
export function markRedrawn(ctx: GuildContext, session: Session, messageId: string | undefined): void {
  const shown = shownPlayer.get(ctx);
  if (!shown || shown.messageId !== messageId) return;
  shownPlayer.set(ctx, { ...shown, gist: gistOf(session), at: Date.now() });
}

/** The only code that posts, edits or deletes the player. One timer runs it, so there is never a second message. */
export const showPlayer = job({
  name: "music.show",
  payload: z.object({}),
  async run(ctx): Promise<Date | undefined> {
    const session = sessionOf(ctx);
    const shown = shownPlayer.get(ctx);
    const isCurrent = session && shown?.posting === postingOf(session);
    if (shown && !isCurrent) {
      await discardMessage(ctx, { channelId: shown.channelId, id: shown.messageId });
      shownPlayer.delete(ctx);
    }
    const stray = unconfirmed.get(ctx);
    if (stray && !(session && stray.posting === postingOf(session))) {
      await discardPost(ctx, stray);
      unconfirmed.delete(ctx);
    }
    if (!session) return undefined;

    // Music goes on without a message where the bot may not post.
    const isUp = await ignoreDiscordErrors(
      draw(ctx, session, isCurrent ? shown : undefined),
      ...unreachableMessageCodes,
    );
    const left = (session.queue.current?.durationMs ?? 0) - positionOf(session);
    const isMoving = session.clock.movingSince !== null && left > progressInterval;
    return isUp && isMoving ? new Date(Date.now() + progressInterval) : undefined;
  },
});

/** False if someone has deleted the message. It stays away until there is news. */
async function draw(ctx: GuildContext, session: Session, shown: Shown | undefined): Promise<boolean> {
  const { textChannelId: channelId } = session;
  const gist = gistOf(session);
  const hasNews = gist !== shown?.gist;
  if (!hasNews && Date.now() - shown.at < progressInterval) return true;

  if (session.queue.current) await loadNames(ctx, [session.queue.current.requesterId]);
  const view = playerView(ctx, session);
  const posting = postingOf(session);
  const edited =
    shown && (await ignoreDiscordErrors(editWithFallback(ctx, channelId, shown.messageId, view), Code.UnknownMessage));
  if (!edited && !hasNews) return false;
  const message = edited ?? (await post(ctx, session, view, `${posting}/${shown?.messageId}`));
  shownPlayer.set(ctx, { channelId, messageId: message.id, posting, gist, at: Date.now() });
  unconfirmed.delete(ctx);
  return true;
}

async function post(ctx: GuildContext, session: Session, view: Message, once: string): Promise<SentMessage> {
  const { textChannelId: channelId } = session;
  const isRetry = unconfirmed.get(ctx)?.once === once;
  unconfirmed.set(ctx, { channelId, once, posting: postingOf(session) });
  const sent = await sendWithFallback(ctx, channelId, view, { once });
  // It may be the earlier try's message, which is out of date.
  if (isRetry) await ignoreDiscordErrors(editWithFallback(ctx, channelId, sent.id, view), Code.UnknownMessage);
  return sent;
}

function postingOf({ id, posting }: Session): string {
  return `${id}/${posting}`;
}

/** All that the message shows, but for the passing of time. */
function gistOf({ queue, paused, volume, voiceChannelId, clock }: Session): string {
  const { loop, waiting } = queue;
  const isMoving = clock.movingSince !== null;
  return JSON.stringify([cueOf(queue), loop, waiting.length, waiting[0]?.id, paused, volume, voiceChannelId, isMoving]);
}
