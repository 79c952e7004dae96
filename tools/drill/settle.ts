import { setTimeout as sleep } from "node:timers/promises";
import type { Sandbox } from "../sandbox/index.ts";

/** Longer than the longest delay of a welcome, and shorter than the feed interval. */
const HORIZON_MS = 130_000;
const TIMEOUT_MS = 240_000;
const POLL_INTERVAL_MS = 400;

/**
 * Polls until `pending` returns nothing twice in a row, since one piece of work may be handing over to the next. A poll
 * that fails is retried.
 */
export async function waitUntilNone(pending: () => Promise<string[]>): Promise<void> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (let clearLooks = 0; clearLooks < 2; await sleep(POLL_INTERVAL_MS)) {
    const left = await pending().catch((error: unknown) => [String(error)]);
    clearLooks = left.length === 0 ? clearLooks + 1 : 0;
    if (left.length > 0 && Date.now() > deadline) throw new Error(`Gave up waiting for: ${left.join("; ")}`);
  }
}

/** Events reach a server in order, so once the bot replies to a new mention, it has received all earlier events. */
export async function waitForEvents({ discord }: Sandbox): Promise<void> {
  const markers = [...discord.guilds.values()].map((guild) => guild.member.say(`${guild.bot.mention} still there?`));
  await waitUntilNone(async () =>
    markers
      .filter((marker) => !marker.channel.messages.some(({ replyTo }) => replyTo === marker))
      .map(({ channel }) => `a reply to a mention in ${channel.guild?.name}`),
  );
}

/** Waits until the bot has no work due soon. It deliberately ignores the state that the checks examine. */
export function waitUntilIdle(sandbox: Sandbox): Promise<void> {
  let lastCall: unknown;
  return waitUntilNone(async () => {
    // A busy Worker may not have armed its next timer yet, so wait for it to respond first.
    await sandbox.flushLogs();
    const isCalling = lastCall !== sandbox.discord.log.at(-1);
    lastCall = sandbox.discord.log.at(-1);
    const due = (await sandbox.timers()).filter(({ dueAt }) => dueAt < Date.now() + HORIZON_MS);
    return [...due.map(({ name }) => `the timer ${name}`), ...(isCalling ? ["an end to the calls to Discord"] : [])];
  });
}

/** Waits for a condition that may never hold. A timeout is not an error here: a check judges the outcome later. */
export async function waitForCondition(withinMs: number, condition: () => boolean): Promise<boolean> {
  for (const deadline = Date.now() + withinMs; !condition() && Date.now() < deadline; ) await sleep(5);
  return condition();
}

/** Whether a call to the Worker succeeded. It fails or hangs if the Worker is down, or is killed meanwhile. */
export function succeeded(work: Promise<unknown>): Promise<boolean> {
  const outcome = work.then(
    () => true,
    () => false,
  );
  return Promise.race([outcome, sleep(10_000, false, { ref: false })]);
}
