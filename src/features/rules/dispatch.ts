// Matches an event against the server's rules and starts a run for each match.
import * as z from "zod";
import {
  type ChannelLocation,
  day,
  findUser,
  type GuildContext,
  job,
  localMap,
  reportFailure,
  withChannelLocation,
} from "../../framework/index.ts";
import { admitMatches } from "./admission.ts";
import { type Book, type Entry, openBook, rememberedBook } from "./book.ts";
import { selectForMessage } from "./edits.ts";
import type { Happening } from "./happening.ts";
import { carryOn, end } from "./runner.ts";
import { voiceOf } from "./voice.ts";

/** Details of the gateway event that are needed for matching but are not stored with a run. */
interface Source {
  readonly at: number;
  readonly channelType?: number;
  /** Discord sent only the member's ID. */
  readonly lacksMember?: boolean;
}

/** Events that matched a trigger, but whose filters need a member or channel that has yet to be fetched. */
export const pendingEvents = localMap<{ happening: Happening; source: Source }>("rules.pending", { lifetime: day });

let lastTimestamp = 0;

/**
 * `Date.now()` does not advance within a batch of events, so a fraction of a millisecond is added to keep their order.
 */
function nextTimestamp(): number {
  lastTimestamp = Math.max(Date.now(), lastTimestamp + 0.01);
  return lastTimestamp;
}

/** Stays synchronous unless a rule matches, a thread must be looked up, or the rules must be recompiled. */
export function dispatch(ctx: GuildContext, happening: Happening, source: Source): unknown {
  const book = rememberedBook(ctx);
  if (book) return findMatches(ctx, book, happening, source);
  return openBook(ctx).then((opened) => findMatches(ctx, opened, happening, source));
}

function findMatches(ctx: GuildContext, book: Book, bare: Happening, source: Source): unknown {
  const triggered = triggeredBy(book, bare);
  if (triggered.length === 0) return undefined;
  const happening = { ...bare, at: nextTimestamp(), voice: bare.voice ?? voiceOf(ctx, bare.user.id, source.at) };
  if (source.lacksMember) return postpone(ctx, happening, source);

  const start = (place?: ChannelLocation): unknown => startMatches(ctx, triggered, { ...happening, ...place });
  const { channelId, messageId } = bare;
  const needsPlace = channelId && messageId && triggered.some(({ saved }) => saved.rule.filters.length > 0);
  if (!needsPlace) return start();
  const started = withChannelLocation(ctx, { channelId, channelType: source.channelType }, start);
  if (!(started instanceof Promise)) return started;
  return started.catch((error: unknown) => {
    reportFailure(ctx, error);
    return postpone(ctx, happening, source);
  });
}

function triggeredBy(book: Book, happening: Happening): Entry[] {
  return book.get(happening.trigger)?.filter(({ isTriggered }) => isTriggered(happening)) ?? [];
}

function startMatches(ctx: GuildContext, triggered: readonly Entry[], happening: Happening): unknown {
  const matched = triggered.filter(({ passes }) => passes(happening)).map(({ saved }) => saved);
  const selected = happening.trigger === "message" ? selectForMessage(ctx, matched, happening) : matched;
  const starts = admitMatches(ctx, selected, happening).map((state) =>
    carryOn
      .schedule(ctx, { id: state.id })
      .catch((error: unknown) => end(ctx, state, "failed", reportFailure(ctx, error))),
  );
  return starts.length > 0 ? Promise.all(starts) : undefined;
}

/** Hands the event to a job, because an event handler is never retried and blocks the events after it. */
function postpone(ctx: GuildContext, happening: Happening, { at, channelType, lacksMember }: Source): Promise<void> {
  const id = crypto.randomUUID();
  pendingEvents.set(ctx, id, { happening, source: { at, channelType, lacksMember } });
  return resolveEvent.schedule(ctx, { id });
}

export const resolveEvent = job({
  name: "rules.resolve",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  async run(ctx, { id }) {
    const pending = pendingEvents.get(ctx, id);
    if (!pending) return;
    const { happening, source } = pending;
    const { channelId = "" } = happening;
    // Fetch one member at a time, so that a burst of lookups cannot delay the rules that delete messages.
    const person = source.lacksMember
      ? await ctx.lock("rules/resolve", () => findUser(ctx, happening.user.id))
      : happening.user;
    const place = await withChannelLocation(ctx, { channelId, channelType: source.channelType }, (found) => found);
    const triggered = triggeredBy(await openBook(ctx), happening);
    // A restarted timer may have run this job a second time while we were waiting.
    if (!pendingEvents.get(ctx, id)) return;
    pendingEvents.delete(ctx, id);
    if (!person?.member || person.bot) return;
    const { username, global_name, member } = person;
    const user = { id: person.id, username, global_name, member: { roles: member.roles, nick: member.nick } };
    await startMatches(ctx, triggered, { ...happening, ...place, user });
  },
});
