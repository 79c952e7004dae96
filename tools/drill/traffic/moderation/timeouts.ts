import { exactly, getExpectedRange } from "../../evidence.ts";
import { DISCORD_TROUBLE } from "../../journal.ts";
import { countPostsWith, type Workload, type WorkloadContext } from "../workload.ts";
import { createWorkload, expectCase, getRangeInForce, getTimeoutHours, Moderator, parseCaseNumber } from "./shared.ts";

const TIMED_OUT = { done: /^Timed out </ };

/** A member is timed out, and the timeout is then removed. */
export function timeouts(ctx: WorkloadContext): Workload {
  return createWorkload(async (_random, serial) => {
    const [moderator, user] = [new Moderator(ctx, serial), ctx.guild.addMember(`noisy-${serial}`)];
    const [reason, pardon] = [`Timeout ${serial} here`, `Pardon ${serial} here`];
    const timeout = await moderator.run("timeout", { user, duration: "1h", reason }, TIMED_OUT);
    const removal =
      timeout.told === "done"
        ? await moderator.run("untimeout", { user, reason: pardon }, { done: /^Removed the timeout/ })
        : undefined;

    return ({ punishments, expectedCases, posts }) => {
      const range = getRangeInForce(timeout.told, removal?.told ?? "refused");
      punishments.push({ subject: `Timeouts of ${user.name}`, ...range, seen: Number(user.timedOut) });
      // Whatever the moderator was told, there must be a case if and only if Discord acted.
      const wasApplied = exactly(Number(removal !== undefined || user.timedOut));
      expectedCases.push({ ...expectCase("timeout", user, reason, timeout), ...wasApplied });
      if (removal)
        expectedCases.push({ ...expectCase("untimeout", user, pardon, removal), ...exactly(Number(!user.timedOut)) });
      posts.push(
        { subject: `Log entries of "${reason}"`, ...wasApplied, seen: countPostsWith(ctx.guild.modLog, reason) },
        { subject: `Notices of "${reason}"`, min: 0, max: 1, seen: countPostsWith(user.user.dm, reason) },
      );
    };
  });
}

/** A timeout's case gets a new reason and duration, and is then voided, which must leave the timeout running. */
export function corrections(ctx: WorkloadContext): Workload {
  return createWorkload(async (_random, serial) => {
    const [moderator, user] = [new Moderator(ctx, serial), ctx.guild.addMember(`misjudged-${serial}`)];
    const [before, after] = [`Mistake ${serial} here`, `Correction ${serial} here`];
    const timeout = await moderator.run("timeout", { user, duration: "1h", reason: before }, TIMED_OUT);
    const [expected, number] = [expectCase("timeout", user, before, timeout), parseCaseNumber(timeout)];
    if (number === undefined) return ({ expectedCases }) => void expectedCases.push(expected);

    const patterns = { done: /^Updated case/, unsure: DISCORD_TROUBLE };
    const edit = await moderator.run("case edit", { number, reason: after, duration: "2h" }, patterns);
    const deletion = await moderator.run("case delete", { number }, { done: /is now void/ });

    return ({ cases, expectedCases, punishments, posts }) => {
      const { min, max } = getExpectedRange(edit.told);
      expectedCases.push({ ...expected, reasons: [before, after].slice(min, max + 1), voided: deletion.told });
      punishments.push({
        subject: `Hours of the timeout of ${user.name}`,
        min: 1 + min,
        max: 1 + max,
        seen: getTimeoutHours(user),
      });
      for (const { reason, isVoid } of cases.filter(({ targetId }) => targetId === user.id)) {
        const seen = countPostsWith(ctx.guild.modLog, reason, `Case #${number}: Timeout${isVoid ? " (void)" : "\n"}`);
        posts.push({ subject: `Up-to-date log entries of "${reason}"`, ...exactly(1), seen });
      }
    };
  });
}
