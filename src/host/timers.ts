import type { TimerAddress, Timers } from "../framework/services/timers.ts";
import type { Env } from "./env.ts";
import type { TimerObject } from "./objects/timer.ts";
import { stubFor } from "./stubs.ts";

export function getTimerName({ guildId, job, key }: TimerAddress): string {
  return `${guildId}/${job}/${key}`;
}

export function connectTimers(env: Env): Timers {
  const getStub = (address: TimerAddress): DurableObjectStub<TimerObject> =>
    stubFor(env, "TIMER", getTimerName(address));
  return {
    arm: (scheduled) => getStub(scheduled).arm(scheduled),
    ensure: (scheduled) => getStub(scheduled).ensure(scheduled),
    cancel: (address) => getStub(address).cancel(),
  };
}
