import {
  confirmation,
  DiscordError,
  type Guards,
  type GuildContext,
  type Member,
  reportFailure,
  UserError,
} from "edgewise";
import { fetchRoleHierarchyForRun } from "edgewise/members";
import { awaitAll } from "edgewise/time";
import * as z from "zod";
import { getCase } from "../cases/local.ts";
import { listChannelsToRestore, withdrawLock } from "../locks/store.ts";
import { advanceSync, beginSync, type ChannelSync } from "../locks/sync.ts";
import { scheduleExpiry } from "../locks/unlock.ts";
import { getBulkCost, type Reservation, reserveDrasticActions, settleDrasticActions } from "../policy/limit.ts";
import { voidCase } from "../record.ts";
import { reverseCase } from "../reverse.ts";
import type { Case } from "../schema.ts";
import { buildAuditReason } from "../tasks/actor.ts";
import { previewTimeout, type StepContext, task } from "../tasks/task.ts";
import { sortByAccess } from "./access.ts";
import { isEditedByOthers, isReversible, predictReversal, type ReversibleCase } from "./select.ts";
import { type UndoOutcome, type UndoResult, undoLogView, undoReportView } from "./views.ts";

const casesAtOnce = 2;

/** Each kind of case needs a permission of its own as well. */
export const undoGuards: Guards = { permissions: ["ModerateMembers"] };

interface Undoing extends UndoOutcome {
  readonly moderator: Member;
  readonly reason?: string;
  readonly reservation: Reservation;
  /** The channels that the undone locks had covered. */
  readonly sync: ChannelSync;
  /** The targets whose lock was undone. Each may now be under an earlier lock, whose timer has to be armed again. */
  readonly withdrawn: string[];
}

export const undoTask = task<Undoing>({
  name: "moderation.undo",
  // An undone lock leaves the store before its channels are restored, so this outlasts an outage of about a day.
  attempts: 36,
  async step(ctx, state) {
    const { sync, withdrawn } = state;
    if (withdrawn[0]) {
      await scheduleExpiry(ctx, withdrawn[0]);
      withdrawn.shift();
    } else if (sync.queue.length > 0) {
      await advanceSync(ctx, sync);
    } else {
      await awaitAll(takeIndependentCases(ctx, state).map((entry) => undoCase(ctx, state, entry)));
    }
    return state.queue.length + sync.queue.length + withdrawn.length === 0;
  },
  onEnd(ctx, { reservation, results }) {
    const reversed = results.filter(({ outcome }) => outcome === "reversed");
    const bans = reversed.filter(({ id }) => getCase(ctx, id)?.action === "ban");
    settleDrasticActions(ctx, reservation, Math.max(Math.min(reversed.length, 1), getBulkCost(bans.length)));
  },
  progress: ({ t }, { results, queue }) =>
    t("Undoing… {done} done, {left} to go.", { done: results.length, left: queue.length }),
  report: (ctx, state, problem) => undoReportView(ctx, state, state.sync.problems, problem),
  log: (ctx, state, problem) => undoLogView(ctx, state, state.sync.problems, problem),
  afterReport: (ctx) => ctx.outbox.flush(),
});

export const confirmUndo = confirmation({
  name: "undo.confirm",
  ...undoGuards,
  grantedWith: ["undo"],
  label: "Undo them",
  timeout: previewTimeout,
  state: z.object({ caseIds: z.array(z.string()), subject: z.string(), reason: z.string().optional() }),
  async run(ctx, { caseIds, subject, reason }) {
    // The moderator's roles may have changed since the preview.
    const { allowed, denied } = await sortByAccess(ctx, caseIds.map((id) => getCase(ctx, id)).filter(isReversible));
    const bans = allowed.filter(({ action }) => action === "ban");
    const reservation = await reserveDrasticActions(ctx, Math.max(1, getBulkCost(bans.length)));
    const actor = { moderator: ctx.user, reason };
    return undoTask.reply(ctx, () => ({
      ...actor,
      subject,
      reservation,
      queue: allowed.map(({ id }) => id),
      withdrawn: [],
      results: denied.map(({ id }) => ({ id, outcome: "denied" })),
      sync: beginSync(buildAuditReason(ctx, "undo", actor)),
    }));
  },
});

/** The next cases that can be undone at the same time, which two with the same target can't. */
function takeIndependentCases(ctx: GuildContext, state: Undoing): ReversibleCase[] {
  const next = state.queue.slice(0, casesAtOnce).map((id) => getCase(ctx, id));
  // A case can only go missing if the server's data has been replaced.
  state.queue = state.queue.filter((_id, index) => index >= casesAtOnce || isReversible(next[index]));
  return next.filter(isReversible).filter((entry, index, all) => index === 0 || entry.userId !== all[0]?.userId);
}

async function undoCase(ctx: StepContext, state: Undoing, entry: ReversibleCase): Promise<void> {
  const result = entry.action === "lock" ? undoLock(ctx, state, entry) : await undoPunishment(ctx, state, entry);
  state.results.push({ id: entry.id, ...result });
  state.queue = state.queue.filter((id) => id !== entry.id);
  // The other case of this step may take a while, and must not make this one count twice.
  ctx.save();
}

async function undoPunishment(
  ctx: GuildContext,
  { moderator, sync }: Undoing,
  entry: Case,
): Promise<Omit<UndoResult, "id">> {
  if (isEditedByOthers(entry)) return { outcome: "changed" };
  const hierarchy = await fetchRoleHierarchyForRun(ctx);
  try {
    return { outcome: await reverseCase(ctx, entry, { moderator, reason: sync.auditReason, hierarchy }) };
  } catch (error) {
    const isRefusal = error instanceof UserError || (error instanceof DiscordError && !error.isTransient);
    if (!isRefusal) throw error;
    return { outcome: "failed", problem: reportFailure(ctx, error) };
  }
}

function undoLock(
  ctx: GuildContext,
  { moderator, reason, sync, withdrawn }: Undoing,
  entry: ReversibleCase,
): Omit<UndoResult, "id"> {
  const targetId = entry.channelId ?? ctx.guildId;
  const outcome = predictReversal(ctx, entry, new Set());
  if (outcome === "changed") return { outcome };
  if (outcome === "reversed") {
    withdrawLock(ctx, targetId);
    sync.queue.push(...listChannelsToRestore(ctx, targetId));
    withdrawn.push(targetId);
  }
  voidCase(ctx, entry, { by: moderator.id, reason });
  return { outcome };
}
