// Matches an event against the server's rules and starts a run for each match.

import { day, type GuildContext, job, localMap, reportFailure, tryOrLog, withServerLocale } from "edgewise";
import { fetchMember } from "edgewise/members";
import { type ChannelLocation, withChannelLocation } from "edgewise/messages";
import * as z from "zod";
import { admitMatchedRuns } from "./admission.ts";
import { type CompiledRule, type CompiledRules, loadCompiledRules, peekUsableRules } from "./compile.ts";
import { endRun, runRuleJob } from "./jobs/run-rule.ts";
import { selectForMessage } from "./message-edits.ts";
import { cachedRules, featureId } from "./store.ts";
import { snapshotMember, type TriggerEvent } from "./trigger-event.ts";
import { getVoiceInfo } from "./voice.ts";

/** Details of the gateway event that are needed for matching but are not stored with a run. */
interface EventSource {
  readonly at: number;
  readonly channelType?: number;
  /** Discord sent only the member's ID. */
  readonly lacksMember?: boolean;
}

/** Events that matched a trigger, but whose filters need a member or channel that has yet to be fetched. */
export const pendingEvents = localMap<{ happening: TriggerEvent; source: EventSource }>("rules.pending", {
  lifetime: day,
});

let lastTimestamp = 0;

/**
 * `Date.now()` does not advance within a batch of events, so a fraction of a millisecond is added to keep their order.
 */
function nextTimestamp(): number {
  lastTimestamp = Math.max(Date.now(), lastTimestamp + 0.01);
  return lastTimestamp;
}

/** Stays synchronous unless a rule matches, a thread must be looked up, or the rules must be recompiled. */
export function dispatchEvent(ctx: GuildContext, event: TriggerEvent, source: EventSource): unknown {
  const rules = peekUsableRules(ctx);
  if (rules) return findMatches(ctx, rules, event, source);
  return loadCompiledRules(ctx).then((loaded) => findMatches(ctx, loaded, event, source));
}

/** Receives an event from another feature's trigger. A failure is only logged, since that feature's work is done. */
export async function startRules(ctx: GuildContext, event: TriggerEvent): Promise<void> {
  if (!ctx.settings.isOn(featureId)) return;
  const source = { at: Date.now() };
  // Loading the rules may need Postgres, and the job can wait for it.
  const start = async (): Promise<unknown> =>
    cachedRules.peek(ctx)
      ? dispatchEvent(withServerLocale(ctx), event, source)
      : postpone(ctx, { ...event, at: nextTimestamp() }, source);
  await tryOrLog(ctx, start());
}

function findMatches(ctx: GuildContext, rules: CompiledRules, received: TriggerEvent, source: EventSource): unknown {
  const triggered = findTriggered(rules, received);
  if (triggered.length === 0) return undefined;
  const voice = received.voice ?? getVoiceInfo(ctx, received.user.id, source.at);
  const event = { ...received, at: nextTimestamp(), voice };
  if (source.lacksMember) return postpone(ctx, event, source);

  const start = (location?: ChannelLocation): unknown => startMatches(ctx, triggered, { ...event, ...location });
  const { channelId, messageId } = received;
  const needsLocation =
    channelId && (messageId || received.variables) && triggered.some(({ saved }) => saved.rule.filters.length > 0);
  if (!needsLocation) return start();
  const started = withChannelLocation(ctx, { channelId, channelType: source.channelType }, start);
  if (!(started instanceof Promise)) return started;
  return started.catch((error: unknown) => {
    reportFailure(ctx, error);
    return postpone(ctx, event, source);
  });
}

function findTriggered(rules: CompiledRules, event: TriggerEvent): CompiledRule[] {
  return rules.get(event.trigger)?.filter(({ isTriggered }) => isTriggered(event)) ?? [];
}

function startMatches(ctx: GuildContext, triggered: readonly CompiledRule[], event: TriggerEvent): unknown {
  const matched = triggered.filter(({ passes }) => passes(ctx, event)).map(({ saved }) => saved);
  const selected = event.trigger === "message" ? selectForMessage(ctx, matched, event) : matched;
  const starts = admitMatchedRuns(ctx, selected, event).map((state) =>
    runRuleJob
      .schedule(ctx, { id: state.id })
      .catch((error: unknown) => endRun(ctx, state, "failed", reportFailure(ctx, error))),
  );
  return starts.length > 0 ? Promise.all(starts) : undefined;
}

/** Hands the event to a job, because an event handler is never retried and blocks the events after it. */
function postpone(ctx: GuildContext, event: TriggerEvent, source: EventSource): Promise<void> {
  const { at, channelType, lacksMember } = source;
  const id = crypto.randomUUID();
  pendingEvents.set(ctx, id, { happening: event, source: { at, channelType, lacksMember } });
  return resolveEventJob.schedule(ctx, { id });
}

export const resolveEventJob = job({
  name: "rules.resolve",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry: { alertAfter: false },
  async run(ctx, { id }) {
    const pending = pendingEvents.get(ctx, id);
    if (!pending) return;
    const { happening: event, source } = pending;
    const { channelId } = event;
    // Fetch one member at a time, so that a burst of lookups cannot delay the rules that delete messages.
    const person = source.lacksMember
      ? await ctx.lock("rules/resolve", () => fetchMember(ctx, event.user.id))
      : event.user;
    const location =
      channelId === undefined
        ? {}
        : await withChannelLocation(ctx, { channelId, channelType: source.channelType }, (found) => found);
    const triggered = findTriggered(await loadCompiledRules(ctx), event);
    // A restarted timer may have run this job a second time while we were waiting.
    if (!pendingEvents.get(ctx, id)) return;
    pendingEvents.delete(ctx, id);
    if (!person || person.bot) return;
    await startMatches(ctx, triggered, { ...event, ...location, user: snapshotMember(person) });
  },
});
