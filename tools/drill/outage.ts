import { setTimeout as sleep } from "node:timers/promises";
import type { Target } from "./faults.ts";
import { succeeded } from "./settle.ts";

/** How much of the traffic is sent first, so that the features that need Postgres are still put to the test. */
const SHARE_BEFORE_OUTAGE = 0.6;

/**
 * Takes Postgres down for the rest of the traffic, and keeps it down after the other faults have ended. Every kind of
 * moderation then runs once more, with nothing else to excuse a failure.
 */
export async function runDatabaseOutage(
  { sandbox, journal }: Target,
  seconds: number,
  otherFaults: Promise<unknown>,
  moderate: () => Promise<unknown>,
): Promise<void> {
  const trafficSent = sleep(seconds * 1000);
  await sleep(seconds * 1000 * SHARE_BEFORE_OUTAGE);
  // A dropped reply that is still waiting for its query would let that one commit during the outage.
  sandbox.bridge.heal();
  sandbox.bridge.down();
  const outage = { from: Date.now(), calmFrom: Infinity, to: Infinity };
  journal.databaseOutage = outage;
  await Promise.all([trafficSent, otherFaults]);
  // Whatever the objects still had in memory must not be what keeps them working.
  await Promise.all([...sandbox.discord.guilds.keys()].map((id) => succeeded(sandbox.evict("Guild", id))));
  outage.calmFrom = Date.now();
  await moderate();
  outage.to = Date.now();
}
