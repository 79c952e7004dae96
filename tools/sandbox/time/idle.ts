import { setTimeout as sleep } from "node:timers/promises";
import type { CallWrapper } from "../worker/control.ts";
import type { Status, WaitOptions } from "../wrapper/protocol.ts";

export const DEFAULT_IDLE_TIMEOUT = 30_000;
/** Keeps each request to the wrapper short, so that the companion is checked in between. */
const MAX_WAIT_PER_CALL = 250;
const POLL_INTERVAL = 10;

export type WaitUntilIdle = (options: WaitOptions) => Promise<Status>;

/** `listPendingWork` describes what is still on its way to the Worker, such as a companion's events. */
export function createIdleWaiter(callWrapper: CallWrapper, listPendingWork: () => Promise<string[]>): WaitUntilIdle {
  return async ({ timeout, ignoreTimeoutsUpTo }) => {
    const deadline = performance.now() + timeout;
    // The Worker and the companion create work for each other. So the Worker must be idle both before and after
    // the companion is checked, and must not have started anything in between.
    let startedWhenIdle: number | undefined;
    for (;;) {
      const status = await callWrapper("waitUntilIdle", {
        timeout: Math.min(timeout, MAX_WAIT_PER_CALL),
        ignoreTimeoutsUpTo,
      });
      if (status.busy.length === 0 && status.started === startedWhenIdle) return status;
      const busy = [...status.busy, ...(await listPendingWork())];
      startedWhenIdle = busy.length === 0 ? status.started : undefined;
      if (busy.length === 0) continue;
      if (performance.now() > deadline) {
        throw new Error([`The sandbox is still busy after ${timeout} ms:`, ...new Set(busy)].join("\n- "));
      }
      await sleep(POLL_INTERVAL);
    }
  };
}
