import type { TimerAddress, Timers } from "../framework/services/timers.ts";
import type { Env } from "./env.ts";
import type { TimerObject } from "./objects/timer.ts";
import { getStub } from "./stubs.ts";

export function getTimerName({ guildId, job, key }: TimerAddress): string {
  return `${guildId}/${job}/${key}`;
}

export function connectTimers(env: Env): Timers {
  const getTimer = (address: TimerAddress): DurableObjectStub<TimerObject> =>
    getStub(env, "TIMER", getTimerName(address));
  return {
    arm: (scheduled) => getTimer(scheduled).arm(scheduled),
    ensure: (scheduled) => getTimer(scheduled).ensure(scheduled),
    cancel: (address) => getTimer(address).cancel(),
  };
}
