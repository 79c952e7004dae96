import * as z from "zod";
import {
  colors,
  type GuildContext,
  hour,
  job,
  localMap,
  plainLine,
  type StatusLine,
  tryOrLog,
  withServerLocale,
} from "../../../framework/index.ts";
import { alertStaff } from "../../moderation/index.ts";
import { isEssential } from "../priority.ts";
import type { RunState } from "../run.ts";

/** Caps the alerts when the server-wide limit throttles every rule at once. */
const maxAlertsPerHour = 5;

type Cause = "throttled" | "undeleted" | "stopped";

/** The alerts raised in the last hour, keyed by cause and rule. */
const recentAlerts = localMap<{ cause: Cause; ruleName: string }>("rules.alerts", { lifetime: hour });

export const alertJob = job({
  name: "rules.alert",
  payload: z.object({ id: z.string(), authorId: z.string(), text: z.string() }),
  key: ({ id }) => id,
  // If staff cannot be reached, an alert about that would not reach them either.
  retry: { alertAfter: false },
  async run(ctx, { id, authorId, text }) {
    const embeds = [{ description: text, color: colors.caution }];
    await alertStaff(ctx, { embeds }, { once: `rule-alert/${id}`, fallbackUserId: authorId });
  },
});

export function alertThrottled(ctx: GuildContext, state: RunState): void {
  const { t } = withServerLocale(ctx);
  const name = plainLine(state.rule.name);
  const text = state.rule.steps.some(isEssential)
    ? t(
        "The rule **{name}** is being triggered too often, so I'm skipping some of its replies, DMs and log entries. Message deletions, moderation actions and role changes still run every time.",
        { name },
      )
    : t("The rule **{name}** is being triggered too often, so I'm skipping it until things calm down.", { name });
  alertOnce(ctx, state, "throttled", text);
}

export function alertDeletionFailed(ctx: GuildContext, state: RunState, problem: string): void {
  const name = plainLine(state.rule.name);
  const text = withServerLocale(ctx).t("The rule **{name}** couldn't finish deleting a message. {problem}", {
    name,
    problem,
  });
  alertOnce(ctx, state, "undeleted", text);
}

/** Tells staff that a rule which deletes or punishes could not run at all, for example because its author left. */
export function alertStopped(ctx: GuildContext, state: RunState, problem: string): void {
  const name = plainLine(state.rule.name);
  alertOnce(
    ctx,
    state,
    "stopped",
    withServerLocale(ctx).t("The rule **{name}** couldn't run. {problem}", { name, problem }),
  );
}

function alertOnce(ctx: GuildContext, { id, ruleId, authorId, rule }: RunState, cause: Cause, text: string): void {
  const key = `${cause}/${ruleId}`;
  if (recentAlerts.get(ctx, key)) return;
  recentAlerts.set(ctx, key, { cause, ruleName: rule.name });
  if (recentAlerts.entries(ctx).length > maxAlertsPerHour) return;
  void tryOrLog(ctx, alertJob.schedule(ctx, { id: `${cause}/${id}`, authorId, text }));
}

export function getThrottlingStatus(ctx: GuildContext): StatusLine[] {
  const names = recentAlerts.entries(ctx).flatMap(([, alert]) => (alert.cause === "throttled" ? alert.ruleName : []));
  if (names.length === 0) return [];
  return [{ label: ctx.t("Rules throttled in the last hour"), value: names.map(plainLine).join(", ") }];
}
