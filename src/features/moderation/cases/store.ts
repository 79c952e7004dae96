import { type GuildContext, job, memoryValue, reportFailure } from "edgewise";
import { scheduleInBackground } from "edgewise/jobs";
import { toStorableText } from "edgewise/text";
import type { Action, Case, CaseSource } from "../schema.ts";
import {
  findSuccessor,
  getCase,
  isUnsent,
  listOpenCases,
  pruneOldCases,
  releaseNumber,
  storeCase,
  takeNumber,
} from "./local.ts";
import { loadCases } from "./pull.ts";
import { deletePendingCase, saveCase, saveUnsentCases } from "./push.ts";

// Every change to a case goes through this file. It is synchronous, and never waits for Postgres.

declare module "../../../framework/feature.ts" {
  interface Feature {
    /** Called synchronously for each new moderation case, once its action has happened. */
    caseRecorded?(ctx: GuildContext, entry: Case): void;
  }
}

export interface CaseDraft
  extends Partial<
    Pick<
      Case,
      "userId" | "userName" | "channelId" | "amount" | "reason" | "createdAt" | "expiresAt" | "banReason" | "replaced"
    >
  > {
  /** An idempotency key, which becomes the case's ID. */
  readonly id?: string;
  readonly action: Action;
  /** The bot itself by default. */
  readonly moderatorId?: string;
  /** A moderator by default. */
  readonly source?: CaseSource;
}

const getHandover = memoryValue(() => ({ isScheduled: false }));

/** Gets cases to Postgres ahead of the hourly flush, so that a wipe loses neither them nor a tempban's timer. */
export const handOver = job({
  name: "moderation.hand-over",
  // Nothing depends on it meanwhile, and `/status` already shows the outbox's backlog.
  retry: { attempts: Number.POSITIVE_INFINITY, alertAfter: false },
  async run(ctx) {
    getHandover(ctx).isScheduled = false;
    await loadCases(ctx);
    const isComplete = saveUnsentCases(ctx);
    await ctx.outbox.flush();
    return isComplete ? undefined : new Date();
  },
});

/** Stores a pending case. Postgres learns of it when it is confirmed, or if its outcome is unknown. */
export function openCase(ctx: GuildContext, draft: CaseDraft): Case {
  pruneOldCases(ctx);
  const entry = buildCase(ctx, draft);
  storeCase(ctx, entry, { isUnsent: true });
  return entry;
}

/** Stores a case for something that has already happened. */
export function addConfirmedCase(ctx: GuildContext, draft: CaseDraft): Case {
  pruneOldCases(ctx);
  return confirmCase(ctx, buildCase(ctx, draft));
}

/** Applies changes to the latest version of a case, and returns the result. */
export function updateCase<Entry extends Case>(ctx: GuildContext, entry: Entry, changes: Partial<Case>): Entry {
  const before = { ...entry, ...getCase(ctx, entry.id) };
  const after = { ...before, ...changes };
  if (!saveCase(ctx, after) || affectsTempban(before, after)) scheduleHandover(ctx);
  return after;
}

/** Saves a pending case that Discord may or may not have carried out. */
export function saveUnconfirmedCase(ctx: GuildContext, entry: Case): void {
  updateCase(ctx, entry, {});
  if (entry.action === "ban" && entry.expiresAt) scheduleHandover(ctx);
}

/** Marks a case as carried out. A ban or unban closes an earlier tempban, so that its expiry can't lift a new ban. */
export function confirmCase<Entry extends Case>(ctx: GuildContext, entry: Entry, changes: Partial<Case> = {}): Entry {
  if (entry.userId !== null && (entry.action === "ban" || entry.action === "unban")) {
    closeTempban(ctx, entry.userId, entry.createdAt);
  }
  // Unlike an automatic action, a command may wake Postgres.
  if (entry.source === "moderator") scheduleHandover(ctx);
  const isRunningTempban = entry.action === "ban" && entry.expiresAt !== null && !findSuccessor(ctx, entry);
  const confirmed = updateCase(ctx, entry, { ...changes, state: isRunningTempban ? "active" : "closed" });
  for (const feature of ctx.bot.features) {
    try {
      if (feature.caseRecorded && ctx.settings.isOn(feature)) feature.caseRecorded(ctx, confirmed);
    } catch (error) {
      reportFailure(ctx, error);
    }
  }
  return confirmed;
}

/** Deletes a pending case that Discord didn't carry out. */
export function discardCase(ctx: GuildContext, { id }: Case): void {
  const entry = getCase(ctx, id);
  if (entry?.state !== "pending") return;
  const wasSent = !isUnsent(ctx, id);
  deletePendingCase(ctx, entry, { wasSent });
  // Once a case has left the object, its number may have been seen, so it isn't used again.
  if (!wasSent) releaseNumber(ctx, entry.number);
  else if (entry.action === "ban" && entry.expiresAt) scheduleHandover(ctx);
}

export function findActiveTempban(ctx: GuildContext, userId: string): Case | undefined {
  return listOpenCases(ctx, userId).findLast(({ state }) => state === "active");
}

/** Closes the user's tempban, unless it began after `endedAt`. */
export function closeTempban(ctx: GuildContext, userId: string, endedAt?: Date): void {
  for (const entry of listOpenCases(ctx, userId)) {
    const isLater = endedAt !== undefined && entry.createdAt > endedAt;
    if (entry.state === "active" && !isLater) updateCase(ctx, entry, { state: "closed" });
  }
}

/** Removes what Postgres can't store from text that people entered. Empty text becomes `null`. */
export function toCaseText(text: string | null | undefined): string | null {
  return toStorableText(text ?? "") || null;
}

function affectsTempban(before: Case, after: Case): boolean {
  if (before.state !== "active" && after.state !== "active") return false;
  const isSameEnd = Number(before.expiresAt) === Number(after.expiresAt);
  return before.state !== after.state || before.banReason !== after.banReason || !isSameEnd;
}

function scheduleHandover(ctx: GuildContext): void {
  const handover = getHandover(ctx);
  if (!handover.isScheduled) scheduleInBackground(ctx, (ctx) => handOver.schedule(ctx, {}));
  handover.isScheduled = true;
}

function buildCase(ctx: GuildContext, draft: CaseDraft): Case {
  return {
    guildId: ctx.guildId,
    id: draft.id ?? crypto.randomUUID(),
    number: takeNumber(ctx),
    action: draft.action,
    state: "pending",
    userId: draft.userId ?? null,
    userName: toCaseText(draft.userName),
    channelId: draft.channelId ?? null,
    amount: draft.amount ?? null,
    moderatorId: draft.moderatorId ?? ctx.config.DISCORD_APPLICATION_ID,
    source: draft.source?.kind ?? "moderator",
    sourceKey: draft.source?.key ?? null,
    via: toCaseText(draft.source?.name),
    reason: toCaseText(draft.reason),
    createdAt: draft.createdAt ?? new Date(),
    expiresAt: draft.expiresAt ?? null,
    banReason: draft.banReason ?? null,
    replaced: draft.replaced ?? null,
    alerted: false,
    logChannelId: null,
    logMessageId: null,
    notes: [],
    editedAt: null,
    editedBy: null,
    voidedAt: null,
    voidedBy: null,
    voidReason: null,
    isReversed: false,
  };
}
