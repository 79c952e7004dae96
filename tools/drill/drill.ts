import { setTimeout as sleep } from "node:timers/promises";
import { startPostgresServer } from "../sandbox/database/server.ts";
import { type SandboxOptions, startSandbox } from "../sandbox/index.ts";
import { Companions } from "./companions.ts";
import { createEvidence, type Evidence } from "./evidence.ts";
import type { Fault, Target } from "./faults.ts";
import { Journal } from "./journal.ts";
import { runDatabaseOutage } from "./outage.ts";
import { Random } from "./random.ts";
import { addCases, addRecords } from "./records.ts";
import { waitForEvents, waitUntilIdle, waitUntilNone } from "./settle.ts";
import { watchForStalls } from "./stalls.ts";
import { RAIDED_SERVER, startWorkloads } from "./traffic/index.ts";
import { connectMcp } from "./traffic/remote.ts";
import type { Workload } from "./traffic/workload.ts";

const STEPS_PER_SECOND = 6;
const OUTAGE_STEP_INTERVAL_MS = 800;

export interface Plan extends Pick<SandboxOptions, "cacheDirectory"> {
  seed: string;
  seconds: number;
  faults: readonly Fault[];
  hasDatabaseOutage?: boolean;
}

export interface Drill extends Target, AsyncDisposable {
  /** Sends traffic while injecting faults, then waits until the bot is idle. Returns how often each fault hit. */
  run(): Promise<Map<string, number>>;
  /** Runs the hourly cron tick, and waits until the bot is idle again. */
  tick(): Promise<void>;
  gather(): Promise<Evidence>;
  /** Moves the clock forward, and adds the evidence that takes minutes to appear. Nothing can be gathered after it. */
  skipAhead(evidence: Evidence): Promise<void>;
}

/** A PostgreSQL server, the Worker, two companions, and servers that are set up for every kind of traffic. */
export async function startDrill(plan: Plan): Promise<Drill> {
  await using stack = new AsyncDisposableStack();
  const postgres = stack.adopt(await startPostgresServer(), ({ close }) => close());
  const options = { databaseUrl: await postgres.createDatabase(), cacheDirectory: plan.cacheDirectory };
  const sandbox = await startSandbox({ ...options, variables: { LOG_LEVEL: "debug" } });
  stack.defer(sandbox.close);
  const target: Target = { sandbox, postgres, journal: new Journal(), companions: new Companions(sandbox), calls: [] };
  const { journal, companions } = target;
  sandbox.discord.events.on("log", (call) => target.calls.push(call));

  for (let number = 2; number <= RAIDED_SERVER; number++) sandbox.discord.createGuild({ name: `Server ${number}` });
  const perServer = [...sandbox.discord.guilds.values()].map(async (guild, index) =>
    startWorkloads({ ...target, guild, seconds: plan.seconds, mcp: await connectMcp(sandbox, guild) }, index + 1),
  );
  const mix = (await Promise.all(perServer)).flat();
  const workloads = [...new Set(mix)];
  await Promise.all([companions.spawn(), companions.spawn()]);
  await waitUntilNone(async () => ((await companions.active()) ? [] : ["a companion to connect"]));
  await waitForEvents(sandbox);

  const running = stack.move();
  return {
    ...target,
    async run(): Promise<Map<string, number>> {
      const random = new Random(plan.seed);
      const injections = Promise.all(
        plan.faults.map(async (fault) => {
          return [fault.name, await injectRepeatedly(fault, target, random.fork(fault.name), plan.seconds)] as const;
        }),
      );
      const moderate = (): Promise<void> => moderateWithoutDatabase(workloads, random.fork("outage"), plan.seconds);
      const outage = plan.hasDatabaseOutage && runDatabaseOutage(target, plan.seconds, injections, moderate);
      const repairs = Promise.all([injections, outage]).finally(() => sandbox.bridge.heal());
      const traffic = sendTraffic(mix, random.fork("traffic"), plan.seconds);
      await watchForStalls(sandbox, journal.stalls, Promise.all([repairs, traffic]));
      await Promise.all([waitForEvents(sandbox), ...workloads.map((workload) => workload.finish?.())]);
      await waitUntilIdle(sandbox);
      return new Map(await injections);
    },
    async tick(): Promise<void> {
      if ((await sandbox.cron()) !== "ok") throw new Error("The cron tick failed, with every fault healed.");
      await waitUntilIdle(sandbox);
    },
    async gather(): Promise<Evidence> {
      const { outages, databaseOutage, stalls, exchanges } = journal;
      const evidence = { ...createEvidence(Date.now()), outages, databaseOutage, stalls, interactions: exchanges };
      await addCases(evidence, target);
      await Promise.all(workloads.map((workload) => workload.addEvidence(evidence)));
      await addRecords(evidence, target);
      return evidence;
    },
    async skipAhead(evidence): Promise<void> {
      await sandbox.clock.advance("15m", { wait: false });
      await Promise.all(workloads.map((workload) => workload.addLaterEvidence?.(evidence)));
    },
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}

/** Steps run concurrently, since real members do not wait for each other. */
async function sendTraffic(mix: readonly Workload[], random: Random, seconds: number): Promise<void> {
  const items = random.cycleShuffled(mix);
  const steps = Array.from({ length: seconds * STEPS_PER_SECOND }, async (_, index) => {
    const workload = items.next().value;
    await sleep((index * 1000) / STEPS_PER_SECOND);
    await workload.step(random.fork(index), index + 1);
  });
  await Promise.all(steps);
}

/** The steps are spaced out, so that a slow machine doesn't miss their deadlines and leave nothing to check. */
async function moderateWithoutDatabase(workloads: readonly Workload[], random: Random, seconds: number): Promise<void> {
  const steps = workloads
    .filter((workload) => workload.stepWithoutDatabase)
    .map(async (workload, index) => {
      await sleep(index * OUTAGE_STEP_INTERVAL_MS);
      await workload.stepWithoutDatabase?.(random.fork(index), seconds * STEPS_PER_SECOND + index + 1);
    });
  await Promise.all(steps);
}

/** The first injection comes early, so that even a short run has every fault. One that misses is retried soon. */
async function injectRepeatedly(fault: Fault, target: Target, random: Random, seconds: number): Promise<number> {
  const endsAt = Date.now() + seconds * 1000;
  let hits = 0;
  let pause = random.between(500, Math.min(fault.every * 1000, seconds * 600));
  for (let injection = 0; Date.now() + pause < endsAt; injection++) {
    await sleep(pause);
    const hasHit = await fault.inject(target, random.fork(injection));
    const usualPause = random.between(fault.every * 500, fault.every * 1500);
    pause = hasHit ? usualPause : 500;
    if (hasHit) hits++;
  }
  return hits;
}
