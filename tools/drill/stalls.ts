import { setTimeout as sleep } from "node:timers/promises";
import type { Sandbox } from "../sandbox/index.ts";
import type { Span } from "./evidence.ts";

const PROBE_EVERY_MS = 100;
/** An idle machine answers within a few milliseconds. */
const STALL_THRESHOLD_MS = 30;

/**
 * Records when this process or workerd was starved of CPU, until `work` ends. The probe requests a missing page, which
 * involves no object, database or Discord call, so a slow bot does not count as a stall.
 */
export async function watchForStalls<T>(sandbox: Sandbox, stalls: Span[], work: Promise<T>): Promise<T> {
  let isWatching = true;
  async function watch(): Promise<void> {
    while (isWatching) {
      const from = Date.now() + PROBE_EVERY_MS;
      await sleep(PROBE_EVERY_MS);
      await sandbox.fetch("/nothing", { method: "HEAD" }).catch(() => undefined);
      if (Date.now() > from + STALL_THRESHOLD_MS) stalls.push({ from, to: Date.now() });
    }
  }
  const watching = watch();
  try {
    return await work;
  } finally {
    isWatching = false;
    await watching;
  }
}
