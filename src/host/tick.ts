import type { Env } from "./env.ts";
import { getStub } from "./stubs.ts";

/** Runs the tick in a shared object, because it needs more than the 10 ms of CPU that the Free plan gives the Worker. */
export function tick(env: Env): Promise<void> {
  return getStub(env, "SHARED", "cron").planTimers();
}
