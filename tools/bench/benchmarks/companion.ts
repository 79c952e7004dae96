import { execFileSync } from "node:child_process";
import { setTimeout as sleep, setImmediate as yieldToEventLoop } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { SandboxCompanion } from "../../sandbox/companion/index.ts";
import { type Sandbox, startSandbox } from "../../sandbox/index.ts";
import type { Figure } from "../benchmark.ts";

const MESSAGES = 40_000;
const MEMBERS = 200;
const IDLE_MS = 15_000;
const TIMEOUT_MS = 300_000;
const TEXT = "A line of chat about as long as most are, give or take a few words.";

const resolvePath = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The built companion, between the simulator's gateway and the Worker in workerd, all on this machine. */
export default async function* companionBenchmark(): AsyncIterable<Figure> {
  execFileSync("npm", ["run", "build"], { cwd: resolvePath("../../../worker-voice"), stdio: "pipe" });
  await using stack = new AsyncDisposableStack();
  const sandbox = await startSandbox({ entry: resolvePath("../fixtures/counting-worker.ts") });
  stack.defer(sandbox.close);
  const companion = await sandbox.upstreams.companions.spawn({
    entry: resolvePath("../../../worker-voice/dist/main.js"),
  });
  await waitUntilAcknowledged(sandbox, companion);

  await sleep(IDLE_MS);
  yield { name: "Resident memory, idle", value: residentMegabytes(companion), unit: "MB" };
  for (const servers of [1, 20]) {
    const value = await measureRate(sandbox, companion, servers);
    const name = `Gateway to counted, ${servers} ${servers === 1 ? "server" : "servers"}`;
    yield { name, value, unit: "messages/s" };
  }
  yield { name: "Resident memory, after both floods", value: residentMegabytes(companion), unit: "MB" };
}

/** From the first message's dispatch until the last is acknowledged, which follows the commit of its count. */
async function measureRate(sandbox: Sandbox, companion: SandboxCompanion, servers: number): Promise<number> {
  const guilds = Array.from({ length: servers }, () => sandbox.discord.createGuild());
  const members = guilds.flatMap((guild) =>
    Array.from({ length: MEMBERS / servers }, (_, index) => guild.addMember(`member${index}`)),
  );
  for (const member of members) member.say(TEXT);
  await waitUntilAcknowledged(sandbox, companion);

  const start = performance.now();
  for (let sent = 0; sent < MESSAGES; sent += MEMBERS) {
    for (const member of members) member.say(TEXT);
    await yieldToEventLoop();
  }
  await waitUntilAcknowledged(sandbox, companion);
  const seconds = (performance.now() - start) / 1_000;

  await sandbox.operate("POST", "/reload");
  const query = "select sum(total)::int as total from counters where name = 'benchmark' and guild_id = any($1)";
  const [row] = await sandbox.sql(query, [guilds.map(({ id }) => id)]);
  if (row?.total !== MESSAGES + MEMBERS) throw new Error(`Counted ${row?.total} of ${MESSAGES + MEMBERS} messages`);
  return MESSAGES / seconds;
}

async function waitUntilAcknowledged({ discord }: Sandbox, companion: SandboxCompanion): Promise<void> {
  for (const deadline = Date.now() + TIMEOUT_MS; Date.now() < deadline; await sleep(50)) {
    const [health] = (await companion.health()).shards;
    const [session] = discord.gateway.sessions.values();
    if (session && health?.seq === session.seq && health.buffered === 0) return;
  }
  throw new Error("The companion did not catch up");
}

function residentMegabytes({ pid }: SandboxCompanion): number {
  const kibibytes = Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" }));
  return (kibibytes * 1_024) / 1e6;
}
