import { setTimeout as sleep } from "node:timers/promises";
import { hour, minute, parseDuration } from "../../../src/framework/text/duration.ts";
import type { CallWrapper } from "../worker/control.ts";
import type { Alarm } from "../wrapper/protocol.ts";
import { DEFAULT_IDLE_TIMEOUT, type WaitUntilIdle } from "./idle.ts";
import type { Timeline } from "./timeline.ts";

export interface AdvanceOptions {
  /** Also runs the cron trigger at the start of every hour, as Cloudflare would. Throws if a run fails. */
  cron?: boolean;
  /**
   * With `false`, the clock jumps straight to the end and waits for nothing, and overdue alarms then fire all at once.
   * Use it while the bot is stuck on purpose, such as on a held request.
   */
  wait?: boolean;
}

/**
 * The time that the Worker, the Discord simulator, the mocks and Postgres all go by. It starts at the real time, runs
 * at the real rate, and can be moved forward. `Date.now()` in your own code stays real.
 *
 * @example
 * await guild.mod.run("ban", { user: guild.member, duration: "2h" });
 * await sandbox.clock.advance("2h");
 * expect(guild.member.banned).toBe(false);
 */
export interface Clock {
  /** Milliseconds since 1970, like `Date.now()`. */
  now(): number;
  /**
   * Moves forward by a number of milliseconds, or by text such as `"1h30m"`. It stops at each alarm on the way, fires
   * it, and waits until the bot is idle again.
   */
  advance(duration: number | string, options?: AdvanceOptions): Promise<void>;
  /** Like `advance`, up to a given time. */
  advanceTo(time: number | Date, options?: AdvanceOptions): Promise<void>;
}

interface ClockServices {
  timeline: Timeline;
  callWrapper: CallWrapper;
  waitUntilIdle: WaitUntilIdle;
  idle(): Promise<void>;
  cron(): Promise<string>;
  setDatabaseOffset(offset: number): Promise<void>;
  /** Aborts when the sandbox closes. */
  signal: AbortSignal;
}

/** Between two alarms, waiting for timeouts this short would only slow a long advance down. */
const NEGLIGIBLE_TIMEOUT = 50;
/** More alarms than this in a row from one object, with no time between them, are taken for an endless loop. */
const MAX_IMMEDIATE_REPEATS = 2_000;

export interface ClockControls {
  clock: Clock;
  /** Ends an advance that is still running, as one is when its test has timed out. */
  cancelAdvance(): Promise<void>;
}

export function createClock(services: ClockServices): ClockControls {
  const { timeline, callWrapper, waitUntilIdle, signal } = services;
  let advancing: Promise<void> | undefined;
  let isCanceled = false;
  let isFiringAlarms = false;

  /** Once the clock is ahead, workerd's own alarms come too late. */
  async function keepFiringAlarms(): Promise<void> {
    if (isFiringAlarms) return;
    isFiringAlarms = true;
    // A call fails while the Worker restarts.
    while (timeline.offset > 0 && !signal.aborted) await callWrapper("fireAlarmsFor", 500).catch(() => sleep(20));
    isFiringAlarms = false;
  }

  /** Returns whether the clock had to move. */
  async function stepTo(time: number, alarm?: Alarm): Promise<boolean> {
    if (isCanceled) throw new Error("The sandbox was handed to another test while its clock was advancing.");
    const jump = timeline.jumpTo(time);
    if (jump) await services.setDatabaseOffset(jump.offset);
    await callWrapper("step", { jump, alarm });
    void keepFiringAlarms();
    return jump !== undefined;
  }

  async function runUntil(getEnd: () => number, withCron: boolean): Promise<void> {
    let nextCronAt = withCron ? (Math.floor(timeline.now() / hour) + 1) * hour : Infinity;
    let { nextAlarm } = await waitUntilIdle({ timeout: DEFAULT_IDLE_TIMEOUT });
    for (let repeats = 0; Math.min(nextAlarm?.dueAt ?? Infinity, nextCronAt) <= getEnd(); ) {
      const alarm = nextAlarm && nextAlarm.dueAt <= nextCronAt ? nextAlarm : undefined;
      const hasMoved = await stepTo(alarm?.dueAt ?? nextCronAt, alarm);
      if (!alarm) {
        if ((await services.cron()) !== "ok") throw new Error("The cron trigger failed. The Worker's log says why.");
        nextCronAt += hour;
      }
      ({ nextAlarm } = await waitUntilIdle({ timeout: DEFAULT_IDLE_TIMEOUT, ignoreTimeoutsUpTo: NEGLIGIBLE_TIMEOUT }));
      repeats = !hasMoved && alarm && nextAlarm?.name === alarm.name ? repeats + 1 : 0;
      if (repeats > MAX_IMMEDIATE_REPEATS) throw new Error(`The alarm of ${alarm?.name} keeps firing with no delay.`);
    }
    await stepTo(getEnd());
  }

  /** Pausing the alarms keeps the ones that come due in the meantime from firing out of order. */
  async function runPaused(getEnd: () => number, withCron: boolean): Promise<void> {
    await callWrapper("pauseAlarms", true);
    await runUntil(getEnd, withCron).finally(() => callWrapper("pauseAlarms", false));
    await services.idle();
  }

  async function advanceUntil(getEnd: () => number, { cron = false, wait = true }: AdvanceOptions = {}): Promise<void> {
    if (advancing) throw new Error("The clock is already advancing. Await the earlier call first.");
    if (!wait) return void (await stepTo(getEnd()));
    advancing = runPaused(getEnd, cron);
    try {
      await advancing;
    } finally {
      advancing = undefined;
    }
  }

  async function cancelAdvance(): Promise<void> {
    isCanceled = true;
    await advancing?.catch(() => {});
    isCanceled = false;
  }

  const clock: Clock = {
    now: timeline.now,

    async advance(duration, options): Promise<void> {
      const length = typeof duration === "string" ? parseDuration(duration, { min: 0, max: Infinity }) : duration;
      if (!Number.isFinite(length) || length < 0) throw new RangeError(`The clock cannot advance by ${duration}.`);
      // The real time that jobs take comes on top, so that "3s" covers a retry after 1 s and another 2 s after that.
      const offset = timeline.offset + length;
      await advanceUntil(() => Date.now() + offset, options);
    },

    async advanceTo(time, options): Promise<void> {
      const end = Number(time);
      // Time keeps flowing, so a time that has only just passed is not a mistake.
      if (!Number.isFinite(end) || end < timeline.now() - minute) {
        throw new RangeError(`The clock only moves forward, and cannot go to ${new Date(end).toUTCString()}.`);
      }
      await advanceUntil(() => end, options);
    },
  };
  return { clock, cancelAdvance };
}
