import {
  type GuildContext,
  job,
  type MemberContext,
  mention,
  reportFailure,
  second,
  sendMessage,
  tryOrLog,
  UserError,
} from "edgewise";
import { cacheName, isVoiceChannelOccupied } from "edgewise/members";
import type { TrackInfo } from "edgewise/voice";
import * as z from "zod";
import { assertSameChannel, findChannelToPlayIn } from "../controls.ts";
import { assertNoDrm, isPlaylistLink, parseQuery, parseStartTime } from "../links.ts";
import { describeProblem } from "../problems.ts";
import { assertNotFull, countFreeSlots, emptyQueue, enqueue, maxWaiting, type Track } from "../queue.ts";
import { createSession, getSession, type Session, withQueue } from "../session.ts";
import { formatTime } from "../time.ts";
import { formatTrackName } from "../views.ts";
import { commitSession, pendingLookups } from "./sync.ts";

/** A command has about 20 s to reply, so a slower lookup continues in a job. */
const replyWaitMs = 10 * second;
/** Longer than the companion's own timeout for a lookup. */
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

/** Looks up the tracks and queues them. A lookup that is too slow for the reply continues in `finishLookup`. */
export async function requestTracks(ctx: MemberContext, input: string, playlist: boolean): Promise<string> {
  const query = parseQuery(input);
  assertNoDrm(query);
  const voiceChannelId = await findChannelToPlayIn(ctx);
  assertNotFull(getSession(ctx)?.queue ?? emptyQueue);
  const id = crypto.randomUUID();
  const request = { id, query, playlist, userId: ctx.user.id, voiceChannelId, textChannelId: ctx.channel.id };
  pendingLookups.set(ctx, id, true);
  cacheName(ctx, ctx.user);
  const reply = await lookUpAndQueue(ctx, request, replyWaitMs);
  if (reply) return reply;
  await finishLookup.schedule(ctx, request);
  return ctx.t("That's taking a while to look up. I'll post here once it's in the queue.");
}

export const finishLookup = job({
  name: "music.lookup",
  // A request should fail now, and not start playing an hour later.
  runsWhileBlocked: true,
  payload: playRequest,
  key: ({ id }) => id,
  async run(ctx, request) {
    if (!pendingLookups.get(ctx, request.id)) return;
    const reply = await lookUpAndQueue(ctx, request, jobWaitMs).catch((error: unknown) => reportFailure(ctx, error));
    const outcome = reply ?? describeProblem(ctx, "timeout");
    pendingLookups.delete(ctx, request.id);
    const message = { content: `${mention.user(request.userId)} ${outcome}`, ping: { users: [request.userId] } };
    await tryOrLog(ctx, sendMessage(ctx, request.textChannelId, message, { once: request.id }));
  },
});

/** Returns the reply for the member, or `undefined` while the companion is still looking. */
async function lookUpAndQueue(ctx: GuildContext, request: PlayRequest, waitMs: number): Promise<string | undefined> {
  const { id, query, playlist } = request;
  // Ask for one more than can ever fit, to detect that a playlist was truncated.
  const limit = playlist ? countFreeSlots(emptyQueue) + 1 : 1;
  const timeoutMs = waitMs + timeoutMarginMs;
  const lookup = await ctx.companion.request("trackLookup", { id, query, playlist, limit, waitMs }, timeoutMs);
  if (lookup.status === "failed") throw new UserError("{problem}", { problem: describeProblem(ctx, lookup.problem) });
  return lookup.status === "found" ? addTracks(ctx, request, lookup) : undefined;
}

async function addTracks(
  ctx: GuildContext,
  request: PlayRequest,
  { tracks, staleCookies }: { tracks: readonly TrackInfo[]; staleCookies: boolean },
): Promise<string> {
  const { t } = ctx;
  const hasAudience =
    getSession(ctx)?.voiceChannelId === request.voiceChannelId ||
    (await isVoiceChannelOccupied(ctx, request.voiceChannelId));
  if (!pendingLookups.get(ctx, request.id)) throw new UserError("The music was stopped while I was looking that up.");
  pendingLookups.delete(ctx, request.id);
  if (!hasAudience) throw new UserError("Everyone left the voice channel while I was looking that up.");

  const session = chooseSession(ctx, request);
  const { queue, paused } = session;
  const added = tracks.slice(0, countFreeSlots(queue)).map((track) => buildTrack(track, request));
  const extended = withQueue(session, enqueue(queue, added));
  const [first] = added;
  if (!first) throw new UserError("{problem}", { problem: describeProblem(ctx, "no-results") });
  await commitSession(ctx, extended);

  const track = formatTrackName(first);
  return [
    added.length > 1 && t("Added {count} tracks.", { count: added.length }),
    queue.current
      ? t("{track} is number {position} in the queue.", { track, position: queue.waiting.length + 1 })
      : t("Playing {track}.", { track }),
    first.startMs && t("Starting at {time}.", { time: formatTime(first.startMs) }),
    !request.playlist && isPlaylistLink(request.query) && t("To add all the tracks from that link, use `/playlist`."),
    added.length < tracks.length &&
      t("The rest weren't added because the queue is limited to {max} tracks.", { max: maxWaiting }),
    paused && t("The music is paused. Use `/resume` to continue."),
    staleCookies &&
      t("My login cookies for that site have expired. Ask whoever hosts this bot to update `YTDLP_COOKIES`."),
  ]
    .filter(Boolean)
    .join(" ");
}

function buildTrack(info: TrackInfo, { query, playlist, userId }: PlayRequest): Track {
  const track = { ...info, id: crypto.randomUUID().slice(0, 13), requesterId: userId };
  const startMs = playlist ? undefined : parseStartTime(query);
  // A live stream cannot start at a position, and a number past the end is probably a token and not a timestamp.
  return startMs && startMs < (info.durationMs ?? 0) ? { ...track, startMs } : track;
}

/** An idle bot joins the requester's voice channel, and moves its player message to where they asked. */
function chooseSession(ctx: GuildContext, { voiceChannelId, textChannelId }: PlayRequest): Session {
  const session = getSession(ctx);
  if (session?.queue.current) {
    assertSameChannel(session, voiceChannelId);
    return session;
  }
  if (session?.voiceChannelId !== voiceChannelId) return createSession(voiceChannelId, textChannelId);
  return { ...session, textChannelId, posting: session.posting + 1, failures: 0 };
}
