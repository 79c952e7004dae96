import { colors, type GuildContext, hour, job, localMap, plainLine, tryOrLog, withServerLocale } from "edgewise";
import * as z from "zod";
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

/** Tells staff that a rule is throttled, failed to delete a message, or could not run at all. Repeats are dropped. */
export function alertAboutRule(ctx: GuildContext, state: RunState, cause: Cause, problem = ""): void {
  const { id, ruleId, authorId, rule } = state;
  const key = `${cause}/${ruleId}`;
  if (recentAlerts.get(ctx, key)) return;
  recentAlerts.set(ctx, key, { cause, ruleName: rule.name });
  if (recentAlerts.entries(ctx).length > maxAlertsPerHour) return;
  const text = describeAlert(withServerLocale(ctx), state, cause, problem);
  void tryOrLog(ctx, alertJob.schedule(ctx, { id: `${cause}/${id}`, authorId, text }));
}

function describeAlert(ctx: GuildContext, { rule }: RunState, cause: Cause, problem: string): string {
  const { t } = ctx;
  const values = { name: plainLine(rule.name), problem };
  if (cause === "undeleted") return t("The rule **{name}** couldn't finish deleting a message. {problem}", values);
  if (cause === "stopped") return t("The rule **{name}** couldn't run. {problem}", values);
  return rule.steps.some((step) => isEssential(ctx, step))
    ? t(
        "The rule **{name}** is being triggered too often, so I'm skipping some of its replies, DMs and log entries. Message deletions, moderation actions and role changes still run every time.",
        values,
      )
    : t("The rule **{name}** is being triggered too often, so I'm skipping it until things calm down.", values);
}

/** The names of the rules that were throttled in the last hour. */
export function listThrottledRules(ctx: GuildContext): string[] {
  return recentAlerts.entries(ctx).flatMap(([, { cause, ruleName }]) => (cause === "throttled" ? ruleName : []));
}
