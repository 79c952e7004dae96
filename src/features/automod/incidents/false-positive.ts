import { button, type ComponentContext, confirmation, type Guards, UserError } from "edgewise";
import { assertCanUseCommand } from "edgewise/commands";
import { scheduleInBackground } from "edgewise/jobs";
import { assertOutranks, fetchMember, fetchRoleHierarchy } from "edgewise/members";
import * as z from "zod";
import { refreshReport } from "./outdated.ts";
import { listCases } from "./punish.ts";
import { bulkQueue, settleIncident } from "./queue.ts";
import { getIncident, type Incident, listIncidentsInReport, reports } from "./store.ts";

// `setsUp` keeps these working after an admin has turned the preset off, which is a likely response to a mistake.
const guards: Guards = { permissions: ["ModerateMembers"], grantedWith: ["untimeout", "unban"], setsUp: true };
const state = z.object({ reportId: z.string() });

export const falsePositiveButton = button({
  name: "automod.false-positive",
  ...guards,
  state,
  private: true,
  async run(ctx, { reportId }) {
    const { t } = ctx;
    const incidents = requireDismissible(ctx, reportId);
    const [userId = "", ...others] = new Set(incidents.map((incident) => incident.userId));
    if (others.length > 0) {
      const question = t("Lift the punishments of all {count} accounts in this post, and void their cases?", {
        count: others.length + 1,
      });
      return confirmFalsePositive.ask(ctx, { reportId }, question);
    }
    const [hierarchy, target] = await Promise.all([fetchRoleHierarchy(ctx), fetchMember(ctx, userId)]);
    if (target) assertOutranks(hierarchy, target, ctx.user, { botActs: false });
    const ids = dismiss(ctx, reportId);
    for (const id of ids) await settleIncident(ctx, id);
    const problems = ids.flatMap((id) => getIncident(ctx, id)?.problem ?? []);
    const done = t(
      "I've marked this as a false positive, lifted any punishment and voided any case. Deleted messages can't be restored.",
    );
    return [...(problems.length > 0 ? problems : [done]), adviseOnTuning(ctx)].join("\n");
  },
});

export const confirmFalsePositive = confirmation({
  name: "automod.confirm-false-positive",
  ...guards,
  state,
  label: "Lift them all",
  run(ctx, { reportId }) {
    dismiss(ctx, reportId);
    const started = ctx.t(
      "I'm lifting those punishments and voiding their cases. That takes a second or two for each account.",
    );
    return `${started}\n${adviseOnTuning(ctx)}`;
  },
});

/** Throws unless this moderator could lift the report's punishments with the ordinary commands. */
function requireDismissible(ctx: ComponentContext, reportId: string): Incident[] {
  const report = reports.get(ctx, reportId);
  const incidents = listIncidentsInReport(ctx, reportId);
  if (!report || incidents.length === 0) {
    throw new UserError("This incident is too old for that button. Use `/cases` to find its case instead.");
  }
  if (report.dismissedBy) throw new UserError("This has already been marked as a false positive.");
  if (incidents.some(({ userId }) => userId === ctx.user.id)) {
    throw new UserError("You can't change a case about yourself. Ask another moderator.");
  }
  const actions = new Set(incidents.flatMap((incident) => listCases(ctx, incident)).map(({ action }) => action));
  if (actions.has("ban")) assertCanUseCommand(ctx, "unban");
  if (actions.has("timeout")) assertCanUseCommand(ctx, "untimeout");
  return incidents;
}

/** Marks the report and queues the reversals, so that they finish after an outage too. Returns the incidents' IDs. */
function dismiss(ctx: ComponentContext, reportId: string): string[] {
  // The latest comes first, since its punishment may have replaced an earlier one.
  const ids = requireDismissible(ctx, reportId)
    .map(({ id }) => id)
    .reverse();
  reports.set(ctx, reportId, { ...reports.get(ctx, reportId), quotes: [], dismissedBy: ctx.user });
  scheduleInBackground(ctx, (ctx) => bulkQueue.add(ctx, ids));
  refreshReport(ctx, { reportId }, 0);
  return ids;
}

function adviseOnTuning({ t }: ComponentContext): string {
  return `-# ${t("To keep it from happening again, an admin can adjust the filter in `/config`.")}`;
}
