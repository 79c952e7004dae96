import { clip, createdAt, displayName, isHumanMessage, type MemberContext } from "edgewise";
import { withCallBudget } from "edgewise/jobs";
import { fetchRoleHierarchy } from "edgewise/members";
import { readableText } from "edgewise/messages";
import { sleep } from "edgewise/time";
import { findMessageVersions, iterateRecentMessages } from "../../recent-messages/index.ts";
import { isHarsher } from "../actions.ts";
import { type Action, type FilterId, toScannedMessage } from "../filters/index.ts";
import { applyDraft, type Draft } from "./draft.ts";
import { hideUnreadableSamples, type Sample } from "./samples.ts";
import { maxSampleLength, type Outcome, Simulation } from "./simulation.ts";

const verdicts = ["new", "changed", "cleared", "same"] as const;

/** How the draft treats a member, compared with the saved settings. */
export type Verdict = (typeof verdicts)[number];

/** What would have happened to a member with the draft. For a `cleared` member, it is what the draft spares them. */
export interface MemberResult {
  readonly userId: string;
  readonly name: string | undefined;
  readonly filters: readonly FilterId[];
  readonly action: Action;
  readonly messageCount: number;
  readonly sample: Sample | undefined;
  /** For a `changed` member, what the saved settings would have done. */
  readonly before?: Pick<MemberResult, "action" | "messageCount">;
}

export interface Replay {
  /** How many messages and edits were checked, and the time of the oldest. */
  readonly checked: number;
  readonly since: number | undefined;
  readonly isApproximate: boolean;
  /** The groups that aren't empty. Each lists the members with the harshest outcomes. */
  readonly groups: readonly { verdict: Verdict; total: number; members: readonly MemberResult[] }[];
}

/** The object handles other work during the pauses. A request needs several of them, so the batches are small. */
const batchSize = 50;
const pauseMs = 2;
/** A full store holds several times as many, which could take longer than Discord lets a reply wait. */
const maxMessages = 10_000;

/** Runs the saved settings and the draft over the stored messages. It lists up to `limit` members in each group. */
export function replay(ctx: MemberContext, draft: Draft, limit: number): Promise<Replay> {
  return ctx.lock("automod/replay", () => withCallBudget(() => runReplay(ctx, draft, limit)));
}

async function runReplay(ctx: MemberContext, draft: Draft, limit: number): Promise<Replay> {
  const hierarchy = await fetchRoleHierarchy(ctx);
  const saved = new Simulation(ctx, ctx.settings, hierarchy);
  const changed = Object.keys(draft).length > 0 ? new Simulation(ctx, applyDraft(ctx, draft), hierarchy) : saved;
  const simulations = new Set([saved, changed]);
  const names = new Map<string, string>();
  let since: number | undefined;
  let [read, checked] = [0, 0];
  for (const stored of iterateRecentMessages(ctx, await findStart(ctx))) {
    if (++read % batchSize === 0) await sleep(pauseMs);
    // The store leaves out the deprecated `member`, which nothing here reads.
    const message = { ...stored, member: null };
    if (!isHumanMessage(message)) continue;
    checked++;
    since ??= message.at;
    names.set(message.author.id, displayName(message.author));
    const scanned = toScannedMessage(message, message.editedAt !== null);
    for (const simulation of simulations) await simulation.check(message, scanned);
  }

  const compared = [...new Map([...saved.outcomes, ...changed.outcomes])].map(([userId, outcome]) => {
    const before = saved.outcomes.get(userId);
    return { userId, outcome, before, verdict: judge(before, changed.outcomes.get(userId)) };
  });
  compared.sort((a, b) => compareOutcomes(a.outcome, b.outcome));
  const shown = verdicts.flatMap((verdict) =>
    compared
      .filter((each) => each.verdict === verdict)
      .slice(0, limit)
      .map(({ userId, outcome, before }) => ({
        ...summarize(outcome),
        ...{ verdict, userId, name: names.get(userId), filters: [...outcome.filters] },
        sample: findSample(ctx, outcome, before),
        before: verdict === "changed" && before ? summarize(before) : undefined,
      })),
  );
  const byVerdict = Map.groupBy(await hideUnreadableSamples(ctx, hierarchy, shown), ({ verdict }) => verdict);
  const groups = [...byVerdict].map(([verdict, members]) => {
    return { verdict, members, total: compared.filter((each) => each.verdict === verdict).length };
  });
  return { checked, since, groups, isApproximate: saved.isApproximate || changed.isApproximate };
}

/** When the oldest of the newest `maxMessages` was sent. Reading is much quicker than checking, so it pauses less. */
async function findStart(ctx: MemberContext): Promise<number | undefined> {
  const ids: string[] = [];
  for (const { id, editedAt } of iterateRecentMessages(ctx)) {
    if (editedAt === null && ids.push(id) % (10 * batchSize) === 0) await sleep(pauseMs);
  }
  const first = ids.at(-maxMessages);
  return first === undefined ? undefined : createdAt(first);
}

function judge(before: Outcome | undefined, after: Outcome | undefined): Verdict {
  if (!before || !after) return after ? "new" : "cleared";
  const hasSameMessages = [...after.messages.keys()].every((id) => before.messages.has(id));
  return hasSameMessages && compareOutcomes(before, after) === 0 && before.name === after.name ? "same" : "changed";
}

/** Sorts the harshest action first, and then the most messages. */
function compareOutcomes(a: Outcome, b: Outcome): number {
  return (
    Number(isHarsher(b.action, a.action)) - Number(isHarsher(a.action, b.action)) || b.messages.size - a.messages.size
  );
}

function summarize({ action, messages }: Outcome): Pick<MemberResult, "action" | "messageCount"> {
  return { action, messageCount: messages.size };
}

/** Prefers a message that only the draft catches. */
function findSample(ctx: MemberContext, { messages }: Outcome, before: Outcome | undefined): Sample | undefined {
  const all = [...messages];
  const [id, message] = all.find(([each]) => !before?.messages.has(each)) ?? all[0] ?? [];
  if (!id || !message) return undefined;
  const text = message.text ?? readableText(findMessageVersions(ctx, id)[0] ?? {});
  return { channelId: message.channelId, text: clip(text, maxSampleLength) };
}
