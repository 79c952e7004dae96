import { exactly } from "../../evidence.ts";
import type { Attempt } from "../../journal.ts";
import { configure, type Workload, type WorkloadContext } from "../workload.ts";
import { createWorkload, expectCase, getTimeoutHours, Moderator } from "./shared.ts";

const STEPS = [
  { warnings: 2, hours: 1 },
  { warnings: 3, hours: 5 },
];

/** A member gets four warnings, two at a time. Each step of the escalation must fire once, whichever warning reaches it. */
export async function warnings(ctx: WorkloadContext): Promise<Workload> {
  const Steps = STEPS.map(({ warnings, hours }) => `${warnings} warnings: timeout for ${hours}h`).join("\n");
  await configure(ctx.guild, "moderation", "Escalation", { Steps });

  return createWorkload(async (_random, serial) => {
    const [moderator, user] = [new Moderator(ctx, serial), ctx.guild.addMember(`offender-${serial}`)];
    const attempts = new Map<string, Attempt>();
    async function warn(count: number): Promise<void> {
      const reason = `Warning ${count} of step ${serial}`;
      attempts.set(reason, await moderator.run("warn", { user, reason }, { done: /^Warned </ }));
    }
    await Promise.all([warn(1), warn(2)]);
    await Promise.all([warn(3), warn(4)]);

    return ({ cases, expectedCases, punishments }) => {
      for (const [reason, attempt] of attempts) expectedCases.push(expectCase("warn", user, reason, attempt));
      const recorded = cases.filter(({ action, targetId }) => action === "warn" && targetId === user.id).length;
      const reached = STEPS.filter(({ warnings }) => recorded >= warnings);
      const harshest = reached.at(-1);
      for (const step of reached) {
        // A milder step is skipped if a harsher one gets there first.
        const announcement = RegExp(`reached ${step.warnings} warnings.*I've applied it`);
        const isOwed = step === harshest || [...attempts.values()].some(({ text }) => announcement.test(text));
        expectedCases.push({
          subject: `the escalation of ${user.name} at ${step.warnings} warnings`,
          min: Number(isOwed),
          max: 1,
          action: "timeout",
          targetId: user.id,
          reasons: [`Reached ${step.warnings} warnings`],
        });
      }
      punishments.push({
        subject: `Hours of the timeout of ${user.name} after ${recorded} warnings`,
        ...exactly(harshest?.hours ?? 0),
        seen: getTimeoutHours(user),
      });
    };
  });
}
