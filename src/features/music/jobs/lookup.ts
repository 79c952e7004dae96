import * as z from "zod";
import {
  cacheName,
  command,
  type GuildContext,
  job,
  type MemberContext,
  mention,
  option,
  reportFailure,
  second,
  sendMessage,
  type TrackInfo,
  tryOrLog,
  UserError,
} from "../../../framework/index.ts";
import { assertSameChannel, djWithCompanion, findChannelToPlayIn } from "../controls.ts";
import { assertNoDrm, isPlaylistLink, parseQuery, parseStartTime } from "../links.ts";
import { hasListener } from "../listeners.ts";
import { buildProblemError } from "../problems.ts";
import { assertNotFull, countFreeSlots, emptyQueue, enqueue, maxWaiting, type Track } from "../queue.ts";
import { createSession, getSession, type Session, withQueue } from "../session.ts";
import { formatTime } from "../time.ts";
import { formatTrackName } from "../views.ts";
import { commitSession, pendingLookups } from "./sync.ts";

/** A reply has about 20 s in all, so a slower lookup goes on in a job. */
const replyWaitMs = 10 * second;
/** Longer than the companion lets a lookup live. */
const jobWaitMs = 100 * second;
const timeoutMarginMs = 3 * second;

const playRequest = z.object({
  id: z.string(),
  query: z.string(),
  playlist: z.boolean(),
  userId: z.string(),
  voiceChannelId: z.string(),
  textChannelId: z.string(),
});
type PlayRequest = z.infer<typeof playRequest>;

interface LookupResult {
  readonly tracks: readonly TrackInfo[];
  readonly staleCookies: boolean;
}

export const play = command({
  name: "play",
  description: "Play a track in your voice channel, or add it to the queue",
  typed: { aliases: ["p"], refusesFirst: true },
  tool: true,
  ...djWithCompanion,
  options: { query: option.string("What to search for, or a link", { max: 1000 }) },
  run: (ctx, { query }) => requestTracks(ctx, query, false),
});

export const playlist = command({
  name: "playlist",
  description: "Add a whole playlist or album to the queue",
  typed: { aliases: ["pl"], refusesFirst: true },
  ...djWithCompanion,
  options: { url: option.string("A link to the playlist", { max: 1000 }) },
  run: (ctx, { url }) => requestTracks(ctx, url, true),
});

async function requestTracks(ctx: MemberContext, typed: string, playlist: boolean): Promise<string> {
  const query = parseQuery(typed);
  assertNoDrm(query);
  const voiceChannelId = await findChannelToPlayIn(ctx);
  assertNotFull(getSession(ctx)?.queue ?? emptyQueue);
  const id = crypto.randomUUID();
  const asked = { id, query, playlist, userId: ctx.user.id, voiceChannelId, textChannelId: ctx.channel.id };
  pendingLookups.set(ctx, id, true);
  cacheName(ctx, ctx.user);
  const found = await lookUpTracks(ctx, asked, replyWaitMs);
  if (found) return addTracks(ctx, asked, found);
  await finishLookup.schedule(ctx, asked);
  return ctx.t("That is taking a while to look up. I will say here when it is queued.");
}

export const finishLookup = job({
  name: "music.lookup",
  // A request should fail now, and not start playing an hour later.
  runsWhileBlocked: true,
  payload: playRequest,
  key: ({ id }) => id,
  async run(ctx, asked) {
    if (!pendingLookups.get(ctx, asked.id)) return;
    const outcome = await lookUpTracks(ctx, asked, jobWaitMs)
      .then((found) => (found ? addTracks(ctx, asked, found) : Promise.reject(buildProblemError("timeout"))))
      .catch((error: unknown) => reportFailure(ctx, error));
    pendingLookups.delete(ctx, asked.id);
    const message = { content: `${mention.user(asked.userId)} ${outcome}`, ping: { users: [asked.userId] } };
    await tryOrLog(ctx, sendMessage(ctx, asked.textChannelId, message, { once: asked.id }));
  },
});

/** `undefined` while the companion is still looking. */
async function lookUpTracks(ctx: GuildContext, asked: PlayRequest, waitMs: number): Promise<LookupResult | undefined> {
  const { id, query, playlist } = asked;
  // One more than can ever fit, which shows that a list was cut.
  const limit = playlist ? countFreeSlots(emptyQueue) + 1 : 1;
  const reply = await ctx.companion.request(
    "trackLookup",
    { id, query, playlist, limit, waitMs },
    waitMs + timeoutMarginMs,
  );
  if (reply.status === "failed") throw buildProblemError(reply.problem);
  return reply.status === "found" ? reply : undefined;
}

async function addTracks(
  ctx: GuildContext,
  asked: PlayRequest,
  { tracks, staleCookies }: LookupResult,
): Promise<string> {
  const { t } = ctx;
  const isHeard =
    getSession(ctx)?.voiceChannelId === asked.voiceChannelId || (await hasListener(ctx, asked.voiceChannelId));
  if (!pendingLookups.get(ctx, asked.id)) throw new UserError("The music was stopped while I looked that up.");
  pendingLookups.delete(ctx, asked.id);
  if (!isHeard) throw new UserError("Everyone left the voice channel while I looked that up.");

  const session = chooseSession(ctx, asked);
  const { queue, paused } = session;
  const added = tracks.slice(0, countFreeSlots(queue)).map((track) => buildTrack(track, asked));
  const longer = withQueue(session, enqueue(queue, added));
  const [first] = added;
  if (!first) throw buildProblemError("no-results");
  await commitSession(ctx, longer);

  const track = formatTrackName(first);
  return [
    added.length > 1 && t("Added {count} tracks.", { count: added.length }),
    queue.current
      ? t("{track} is number {position} in the queue.", { track, position: queue.waiting.length + 1 })
      : t("Playing {track}.", { track }),
    first.startMs && t("It starts at {time}.", { time: formatTime(first.startMs) }),
    !asked.playlist && isPlaylistLink(asked.query) && t("To add all the tracks from that link, use `/playlist`."),
    added.length < tracks.length && t("The rest did not fit: the queue holds {max}.", { max: maxWaiting }),
    paused && t("The music is paused; `/resume` goes on."),
    staleCookies && t("My cookies for that site are stale. Ask my operator to renew `YTDLP_COOKIES`."),
  ]
    .filter(Boolean)
    .join(" ");
}

function buildTrack(info: TrackInfo, { query, playlist, userId }: PlayRequest): Track {
  const track = { ...info, id: crypto.randomUUID().slice(0, 13), requesterId: userId };
  const startMs = playlist ? undefined : parseStartTime(query);
  // A live stream has nowhere to start, and a number past the end is something else, such as a token.
  return startMs && startMs < (info.durationMs ?? 0) ? { ...track, startMs } : track;
}

/** An idle bot goes to whoever asks, and brings its player to where they asked. */
function chooseSession(ctx: GuildContext, { voiceChannelId, textChannelId }: PlayRequest): Session {
  const session = getSession(ctx);
  if (session?.queue.current) {
    assertSameChannel(session, voiceChannelId);
    return session;
  }
  if (session?.voiceChannelId !== voiceChannelId) return createSession(voiceChannelId, textChannelId);
  return { ...session, textChannelId, posting: session.posting + 1, failures: 0 };
}
