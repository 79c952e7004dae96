import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { PostgresServer } from "../sandbox/database/server.ts";
import type { FaultOptions, LogEntry } from "../sandbox/discord/index.ts";
import type { Sandbox } from "../sandbox/index.ts";
import type { Companions } from "./companions.ts";
import type { Journal } from "./journal.ts";
import type { Random } from "./random.ts";
import { succeeded, waitForCondition } from "./settle.ts";

export interface Target {
  sandbox: Sandbox;
  postgres: PostgresServer;
  journal: Journal;
  companions: Companions;
  /** Every exchange with Discord. The simulator keeps only the latest. */
  calls: LogEntry[];
}

export interface Fault {
  name: string;
  /** The average number of seconds between the end of one injection and the next. */
  every: number;
  /** Injects the fault and resolves once it is lifted, to whether it hit anything. */
  inject(target: Target, random: Random): Promise<boolean>;
}

const POSTS = "POST /channels/*/messages";
/** Calls whose effect people see. */
const WRITES = [
  "PUT /guilds/*/bans/*",
  "POST /guilds/*/bulk-ban",
  "PATCH /channels/*",
  "POST /channels/*/messages/bulk-delete",
  "DELETE /guilds/*/bans/*",
  POSTS,
  "/guilds/*/members/**",
  "POST /guilds/*/channels",
  "/webhooks/**",
];
const COMMITS = [/stock_trades/, /into "moderation_cases"/, /into "guild_settings"/, /^\s*(insert|update|delete)/i];
/** How long a fault waits for the call or query that it targets. */
const TARGET_TIMEOUT_MS = 2_500;

export const faults: readonly Fault[] = [
  { name: "Worker killed", every: 9, inject: killWorker },
  {
    name: "Object evicted",
    every: 2,
    inject({ sandbox }, random) {
      const guilds = [...sandbox.discord.guilds.keys()];
      return succeeded(
        random.oneIn(4) ? sandbox.evict("CompanionLink", "0") : sandbox.evict("Guild", random.pick(guilds)),
      );
    },
  },
  {
    name: "Postgres reply dropped after the commit",
    every: 2,
    async inject({ sandbox, journal }, random) {
      if (journal.isDatabaseDown) return false;
      const [pattern, before] = [random.pick(COMMITS), sandbox.bridge.queries.length];
      sandbox.bridge.dropNextReply(pattern);
      return waitForCondition(TARGET_TIMEOUT_MS, () =>
        sandbox.bridge.queries.slice(before).some(({ query }) => pattern.test(query)),
      );
    },
  },
  {
    name: "Postgres slow",
    every: 10,
    async inject({ sandbox: { bridge } }, random) {
      const before = bridge.queries.length;
      // Long enough that answers are deferred.
      const lift = bridge.delay(2_000);
      await sleep(random.between(1_000, 2_500));
      lift();
      return bridge.queries.length > before;
    },
  },
  {
    name: "Counters reloaded, some with the reply dropped",
    every: 8,
    inject({ sandbox }, random) {
      if (!random.oneIn(3)) sandbox.bridge.dropNextReply(/into "?counters/);
      return succeeded(sandbox.operate("POST", "/reload").then((sent) => sent.text()));
    },
  },
  {
    name: "Companion killed",
    every: 20,
    async inject({ companions }) {
      const active = await companions.active();
      if (active) await companions.replace(active);
      return active !== undefined;
    },
  },
  {
    name: "Events delivered again",
    every: 8,
    async inject({ companions }, random) {
      const active = await companions.active();
      if (!active) return false;
      active.link.loseReplies();
      await sleep(random.between(500, 1_500));
      active.link.cut();
      active.link.restore();
      return true;
    },
  },
  {
    name: "Interaction delivered again",
    every: 1,
    async inject({ sandbox, journal: { handled } }, random) {
      if (handled.length === 0) return false;
      return succeeded(sandbox.discord.post(random.pick(handled.slice(-5))).then((response) => response.text()));
    },
  },
  {
    name: "Cron ticked twice",
    every: 20,
    inject: ({ sandbox }) => succeeded(Promise.all([sandbox.cron(), sandbox.cron()])),
  },
  discordFault("Discord answered 429", (random) => ({ status: 429, retryAfter: random.between(2, 15) / 10 })),
  discordFault("Discord answered 5xx", (random) => ({
    status: random.pick([500, 502, 503]),
    afterApplying: random.oneIn(2),
  })),
  discordFault("Discord answered HTML", (random) => ({ html: true, status: random.pick([429, 502]), headers: false })),
  discordFault("Discord acted and hung up", () => ({ drop: true, afterApplying: true })),
  {
    name: "AI provider failed and quoted the key",
    every: 10,
    inject({ sandbox }) {
      const { replies } = sandbox.upstreams.ai.state;
      replies.push({ error: { status: 401, message: `Incorrect API key: ${sandbox.variables.DEEPSEEK_API_KEY}` } });
      return waitForCondition(TARGET_TIMEOUT_MS, () => replies.length === 0);
    },
  },
  {
    name: "Minecraft plugin failed or listed no donators",
    every: 6,
    async inject({ sandbox }, random) {
      const { faults, calls } = sandbox.upstreams.minecraft.plugin;
      const [status, before] = [random.pick([200, 500]), calls.length];
      faults.set("/api/donators", () => Response.json({ donators: [] }, { status }));
      const hasHit = await waitForCondition(TARGET_TIMEOUT_MS, () => calls.length > before);
      faults.clear();
      return hasHit;
    },
  },
  {
    name: "Postgres stopped",
    every: 15,
    async inject({ postgres, journal }, random) {
      if (journal.isDatabaseDown) return false;
      await postgres.stop();
      await sleep(random.between(200, 2_000));
      await postgres.start();
      return true;
    },
  },
];

function discordFault(name: string, buildOptions: (random: Random) => FaultOptions): Fault {
  return {
    name,
    every: 4,
    async inject({ sandbox }, random) {
      // Four failures in a row are more than the client retries.
      const options = { ...buildOptions(random), times: random.between(1, 6) };
      const fault = sandbox.discord.faults.inject(random.pick([...WRITES, "/**", "/**"]), options);
      await sleep(3_000);
      fault.lift();
      return fault.hits > 0;
    },
  };
}

/** Random timing would rarely hit the critical moments, so most kills wait for one. */
async function killWorker({ sandbox, journal }: Target, random: Random): Promise<boolean> {
  const { discord, bridge } = sandbox;
  const moment = random.pick([
    "any",
    "Discord has acted",
    "Discord has a post",
    "Postgres has a write",
    "an event has come",
  ]);
  if (moment === "Discord has acted" || moment === "Discord has a post") {
    const route = moment === "Discord has a post" ? POSTS : random.pick(WRITES);
    const held = discord.faults.inject(route, { hold: true, afterApplying: true, times: 1 });
    await Promise.race([held.reached, sleep(TARGET_TIMEOUT_MS)]);
    setTimeout(() => held.lift(), 500);
  } else if (moment === "Postgres has a write") {
    const [pattern, before] = [random.pick(COMMITS), bridge.queries.length];
    await waitForCondition(TARGET_TIMEOUT_MS, () =>
      bridge.queries.slice(before).some(({ query }) => pattern.test(query)),
    );
  } else if (moment === "an event has come") {
    await Promise.race([once(discord.events, "dispatch"), sleep(TARGET_TIMEOUT_MS)]);
    await sleep(random.between(10, 150));
  }
  const [killedAt, endOutage] = [Date.now(), journal.beginOutage()];
  await sandbox.restart();
  endOutage();
  // Discord forgets nonces after a few minutes. This simulates an outage that long.
  discord.world.nonces.forget(killedAt);
  return true;
}
