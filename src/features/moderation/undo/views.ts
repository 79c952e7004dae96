import { colors, type GuildContext, type Message, mention, plain, type Translate, timestamp } from "edgewise";
import { mentionWithName } from "edgewise/members";
import { getCase } from "../cases/local.ts";
import { formatCaseNumber } from "../format.ts";
import type { ChannelProblem } from "../locks/sync.ts";
import { formatUnlockProblems } from "../locks/views.ts";
import { type Actor, formatActor } from "../tasks/actor.ts";
import { buildSections, formatEarlyStop, formatReport, type ListItem } from "../tasks/views.ts";
import { isReversible, type ReversibleCase } from "./select.ts";

const fileName = "undo.txt";
const maxProblemsShown = 5;

export interface UndoResult {
  /** The case's ID. */
  readonly id: string;
  readonly outcome: "reversed" | "ended" | "changed" | "denied" | "failed";
  /** Why it failed. */
  readonly problem?: string;
}

export interface UndoOutcome {
  /** Whose actions are being undone, in markdown. */
  readonly subject: string;
  /** The IDs of the cases that are still to do. */
  queue: string[];
  readonly results: UndoResult[];
}

export interface UndoPreview {
  readonly subject: string;
  readonly since: number;
  readonly reversed: readonly ReversibleCase[];
  readonly ended: readonly ReversibleCase[];
  readonly changed: readonly ReversibleCase[];
  readonly denied: readonly ReversibleCase[];
}

export function undoPreviewView({ t }: GuildContext, preview: UndoPreview): Message {
  const { subject, since, reversed, ended, changed, denied } = preview;
  const list = (cases: readonly ReversibleCase[]): ListItem[] => cases.map((entry) => toItem(t, entry));
  const running = Object.groupBy(reversed, ({ action }) => action);
  const count = reversed.length + ended.length;
  const { fields, files } = buildSections(t, fileName, [
    { title: t("Bans to lift"), items: list(running.ban ?? []) },
    { title: t("Timeouts to remove"), items: list(running.timeout ?? []) },
    { title: t("Locks to lift"), items: list(running.lock ?? []) },
    { title: t("Nothing to lift, so only the case is voided"), items: list(ended) },
    { title: t("Skipped: changed since then"), items: list(changed) },
    { title: t("Skipped: no permission to reverse these"), items: list(denied) },
  ]);
  const lines = [t("These are the actions by {subject} since {time}.", { subject, time: timestamp(since, "f") })];
  if (count > 0) {
    lines.push(t("I'll reverse them and void their cases, but skip anything that someone else has changed since."));
  }
  const title =
    count === 0
      ? t("There's nothing that you can undo")
      : t.plural(count, "Undo {count} action?", "Undo {count} actions?");
  return { embeds: [{ title, description: lines.join(" "), fields, color: colors.caution }], files };
}

export function undoReportView(
  ctx: GuildContext,
  { subject, queue, results }: UndoOutcome,
  channelProblems: readonly ChannelProblem[],
  problem: string | undefined,
  details: readonly string[] = [],
): Message {
  const { t } = ctx;
  const list = (ids: readonly string[]): ListItem[] =>
    ids
      .map((id) => getCase(ctx, id))
      .filter(isReversible)
      .map((entry) => toItem(t, entry));
  const listOutcome = (wanted: UndoResult["outcome"]): ListItem[] =>
    list(results.filter(({ outcome }) => outcome === wanted).map(({ id }) => id));
  const { fields, files } = buildSections(t, fileName, [
    { title: t("Reversed"), items: listOutcome("reversed") },
    { title: t("Nothing to lift, so only the case is voided"), items: listOutcome("ended") },
    { title: t("Skipped: changed since then"), items: listOutcome("changed") },
    { title: t("Skipped: no permission to reverse these"), items: listOutcome("denied") },
    { title: t("Couldn't be reversed"), items: listOutcome("failed") },
    { title: t("Still to do"), items: list(queue) },
  ]);
  const description = formatReport(
    [t("Actions by: {subject}", { subject }), ...details].join("\n"),
    ...[...new Set(results.flatMap((result) => result.problem ?? []))].slice(0, maxProblemsShown),
    ...formatUnlockProblems(t, channelProblems),
    channelProblems.length > 0 && t("Once that's fixed, run `/unlock` again to finish."),
    formatEarlyStop(t, problem),
  );
  const title = t.plural(countUndone(results), "Undid {count} action", "Undid {count} actions");
  return { embeds: [{ title, description, fields, color: colors.good }], files };
}

export function undoLogView(
  ctx: GuildContext,
  state: UndoOutcome & Actor,
  channelProblems: readonly ChannelProblem[],
  problem: string | undefined,
): Message | undefined {
  if (countUndone(state.results) === 0) return undefined;
  const details = [ctx.t("Undone by: {moderator}", { moderator: formatActor(ctx, state) })];
  if (state.reason) details.push(ctx.t("Reason: {reason}", { reason: plain(state.reason) }));
  return undoReportView(ctx, state, channelProblems, problem, details);
}

function countUndone(results: readonly UndoResult[]): number {
  return results.filter(({ outcome }) => outcome === "reversed" || outcome === "ended").length;
}

function toItem(t: Translate, entry: ReversibleCase): ListItem {
  const { action, userId, userName, channelId } = entry;
  const kind = { ban: t("Ban"), timeout: t("Timeout"), lock: t("Lock"), warn: t("Warning") }[action];
  const heading = `#${formatCaseNumber(entry)} ${kind}`;
  const target = userId
    ? mentionWithName(userId, userName)
    : channelId
      ? mention.channel(channelId)
      : t("Whole server");
  const plainTarget = [userId ?? channelId ?? t("Whole server"), userName].filter(Boolean).join(" ");
  return { shown: `${heading}: ${target}`, plain: `${heading}: ${plainTarget}` };
}
