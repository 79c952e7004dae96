import { type GuildContext, type JobContext, job, memoryValue, second, workQueue } from "edgewise";
import { isTransient } from "edgewise/errors";
import { type JobFailure, scheduleInBackground } from "edgewise/jobs";
import { sleep } from "edgewise/time";
import * as z from "zod";
import { listRecentCases } from "../../moderation/index.ts";
import { automodSettings } from "../settings.ts";
import { refreshReport } from "./outdated.ts";
import { punish, reverse } from "./punish.ts";
import { findDismisser, getIncident, type Incident, updateIncident } from "./store.ts";

/** Discord allows about one timeout a second in a server. Going slower leaves room for moderators' own. */
const bulkEditInterval = 1.4 * second;
/** If the burst goes on to earn a punishment within this time, the member gets only the DM about that. */
const explanationDelay = 5 * second;
const undoCheckInterval = 10 * second;
/** A wave's punishments can take many minutes, and its log post needn't be edited for each of them. */
const bulkProgressDelay = 15 * second;

const getUndoCheck = memoryValue(() => ({ checkedAt: 0, undoneAt: 0 }));

const retry = {
  attempts: 15,
  shouldRetry: isTransient,
  alertAfter: false,
  onGiveUp: (ctx: GuildContext, id: string, { problem }: JobFailure) => finish(ctx, id, { state: "done", problem }),
} as const;

// There are two, so that a lone spammer doesn't wait behind a wave. The keys are incident IDs.
const singleQueue = workQueue({ name: "automod.punish", retry, work });
export const bulkQueue = workQueue({ name: "automod.punish-bulk", retry, work });

const explainDeletion = job({
  name: "automod.explain-deletion",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry: { ...retry, onGiveUp: (ctx, { id }) => finish(ctx, id, { state: "done" }) },
  run: (ctx, { id }) => work(ctx, id),
});

export const queueJobs = [singleQueue.job, bulkQueue.job, explainDeletion];

export function queueIncident(ctx: GuildContext, { id, action, name, isBulk }: Incident): void {
  scheduleInBackground(ctx, (ctx) =>
    action.kind === "delete" && !name
      ? explainDeletion.schedule(ctx, { id }, new Date(Date.now() + explanationDelay))
      : (isBulk ? bulkQueue : singleQueue).add(ctx, [id]),
  );
}

async function work(ctx: JobContext, id: string): Promise<void> {
  const startedAt = Date.now();
  const incident = await settleIncident(ctx, id);
  const hasEditedMember = incident?.action.kind === "timeout" || incident?.name !== undefined;
  if (incident?.isBulk && hasEditedMember) await sleep(startedAt + bulkEditInterval - Date.now());
}

/**
 * Carries out the incident's action, or reverses it if it has been marked as a false positive. It is safe to repeat.
 * Returns the incident if there was anything to do.
 */
export function settleIncident(ctx: GuildContext, id: string): Promise<Incident | undefined> {
  return ctx.lock(`automod/incident/${id}`, async () => {
    const incident = getIncident(ctx, id);
    if (!incident) return undefined;
    const moderator = findDismisser(ctx, incident);
    if (incident.state === "pending" && !moderator && !isCalledOff(ctx, incident)) {
      const problem = await punish(ctx, incident);
      if (getIncident(ctx, id)?.state === "pending") finish(ctx, id, { state: "done", problem });
      return incident;
    }
    if (moderator && incident.state !== "canceled") {
      // An interrupted attempt may have punished them while the incident is still pending.
      const { wasPunished, problem } = await reverse(ctx, incident, moderator);
      finish(ctx, id, { state: "canceled", problem });
      return wasPunished ? incident : undefined;
    }
    if (incident.state === "pending") finish(ctx, id, { state: "canceled" });
    return undefined;
  });
}

function finish(ctx: GuildContext, id: string, changes: Partial<Incident>): void {
  const incident = updateIncident(ctx, id, changes);
  const isShownInPost = incident && (incident.action.kind !== "delete" || incident.name);
  if (isShownInPost) refreshReport(ctx, incident, incident.isBulk ? bulkProgressDelay : undefined);
}

/** Turning automod off, switching to watch mode and `/undo automod` all stop the punishments that are waiting. */
function isCalledOff(ctx: GuildContext, { isBulk, startedAt }: Incident): boolean {
  if (!ctx.settings.isOn("automod") || ctx.settings.get(automodSettings).watchMode) return true;
  if (!isBulk) return false;
  const check = getUndoCheck(ctx);
  if (check.checkedAt + undoCheckInterval <= Date.now()) {
    check.checkedAt = Date.now();
    check.undoneAt = findLastUndo(ctx, startedAt);
  }
  return check.undoneAt > startedAt;
}

/** When a case since that time was last reversed, other than as a false positive. Returns 0 if none was. */
function findLastUndo(ctx: GuildContext, since: number): number {
  const undone = listRecentCases(ctx, { source: "automod", since: new Date(since), includeVoided: true }).filter(
    ({ id, isReversed }) => {
      const incident = isReversed ? getIncident(ctx, id.slice(id.indexOf("/") + 1)) : undefined;
      return incident && !findDismisser(ctx, incident);
    },
  );
  return Math.max(0, ...undone.map(({ voidedAt }) => Number(voidedAt)));
}
