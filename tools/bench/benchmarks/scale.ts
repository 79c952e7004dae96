import type { Guild } from "../../sandbox/discord/index.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import { format, median, type Table, times } from "../benchmark.ts";
import { Meter, setSection } from "../support/metering.ts";
import { assertNoTrouble, fixture, startStage } from "../support/stage.ts";
import type { Reading } from "../usage.ts";

const ROUNDS = 3;
const SWEEP_TIMEOUT_MS = 300_000;

/** For each command, a pattern that only a complete answer matches. */
const LISTS: Record<string, RegExp> = {
  leaderboard: /#10\b/,
  weekly: /<@\d+>/,
  "stock leaderboard": /<@\d+>.*\$/,
  "wordle stats": /<@\d+>/,
  banlist: /<@\d+>/,
};

type Cost = Reading & { milliseconds: number };

/** The same work at two sizes, one ten times the other. */
export default async function* scaleBenchmark(): AsyncIterable<Table> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startStage(stack, { entry: fixture("metered") });
  const meter = new Meter(sandbox);
  const timed = async (work: () => Promise<unknown>): Promise<Cost> => {
    const start = performance.now();
    return { ...(await meter.measure(work)), milliseconds: performance.now() - start };
  };
  const byMembers = new Map<string, Cost[]>();
  const record = (name: string, cost: Cost): unknown => byMembers.set(name, [...(byMembers.get(name) ?? []), cost]);

  for (const members of [10_000, 100_000]) {
    const guild = await populate(sandbox, members);
    // The first tick also copies the server's counters to its object.
    const hourly = async (): Promise<unknown> =>
      meter.runCron().then(() => sandbox.idle({ timeout: SWEEP_TIMEOUT_MS }));
    const sweep = await timed(hourly);
    if (sweep.usage.discordCalls < members / 1_000) throw new Error("The sweep did not list every member");
    record("First cron tick, and its sweep of the members", sweep);
    for (const [name, expected] of Object.entries(LISTS)) {
      const costs: Cost[] = [];
      for (const asker of times(ROUNDS, () => guild.addMember("asker", { roles: [guild.modRole] }))) {
        costs.push(await timed(async () => assertMatch((await asker.run(name)).text, expected)));
      }
      const middle = median(costs.map(({ milliseconds }) => milliseconds));
      for (const cost of costs.filter(({ milliseconds }) => milliseconds === middle)) record(`\`/${name}\``, cost);
    }
    await sandbox.sql("delete from guild_settings");
  }
  yield buildTable("10,000 → 100,000 members", byMembers);

  await meter.skipAlarms();
  const ticks: Cost[] = [];
  for (const servers of [100, 1_000]) {
    await sandbox.sql("delete from guild_settings");
    for (const guild of times(servers, () => sandbox.discord.createGuild())) await setUpAutoRole(sandbox, guild);
    const tick = await timed(() => meter.runCron());
    if (tick.usage.rowsWritten < 2 * servers) throw new Error("The tick did not arm every server's timers");
    ticks.push(tick);
  }
  await assertNoTrouble(sandbox);
  yield buildTable("100 → 1,000 servers", new Map([["Cron tick, arming two timers a server", ticks]]));
}

function assertMatch(text: string, expected: RegExp): void {
  if (!expected.test(text)) throw new Error(`Expected ${expected}, but the bot answered: ${text}`);
}

function buildTable(sizes: string, costs: Map<string, Cost[]>): Table {
  const columns: Record<string, (cost: Cost) => number> = {
    "Time, ms": ({ milliseconds }) => milliseconds,
    "Object rows read": ({ usage }) => usage.rowsRead,
    "From Postgres, kB": ({ usage }) => usage.queryBytes / 1_000,
    "Most outside calls in one invocation (Free: 50)": ({ peak }) => peak.outside,
    "Most object calls (Free: 1,000)": ({ peak }) => peak.objects,
  };
  const cells = (pair: Cost[]): string[] =>
    Object.values(columns).map((read) => pair.map(read).map(format).join(" → "));
  return [[sizes, ...Object.keys(columns)], ...[...costs].map(([name, pair]) => [name, ...cells(pair)])];
}

function setUpAutoRole(sandbox: Sandbox, guild: Guild): Promise<void> {
  return setSection(sandbox, guild, "auto-role", {
    fromRole: guild.addRole("New").id,
    toRole: guild.addRole("Old").id,
  });
}

/** Every member has XP, messages today, a portfolio and a Wordle result, and one in ten a tempban. */
async function populate(sandbox: Sandbox, members: number): Promise<Guild> {
  const guild = sandbox.discord.createGuild();
  const ids = times(members, (index) => guild.addMember(`member${index}`).id);
  await setUpAutoRole(sandbox, guild);
  await setSection(sandbox, guild, "levels", { announce: true });
  await setSection(sandbox, guild, "weekly", { places: 5 });
  const inserts = [
    "counters select $1, 'levels.points', id, n * 1000",
    "counters select $1, 'weekly.messages/' || (now() at time zone 'UTC')::date, id, n",
    "stock_portfolios (guild_id, user_id, cash) select $1, id, n % 1000",
    "stock_holdings select $1, id, (array['AAPL', 'KO', 'MSFT'])[1 + n % 3], 1 + n % 7, 100",
    "puzzle_results select $1, id, 'wordle', current_date, true, true, 1 + n % 6",
    `moderation_cases (guild_id, number, action, state, user_id, moderator_id, created_at, expires_at)
     select $1, n, 'ban', 'active', id, id, now(), now() + interval '1 week'`,
  ];
  for (const insert of inserts) {
    const users = insert.startsWith("moderation") ? ids.slice(0, members / 10) : ids;
    await sandbox.sql(`insert into ${insert} from unnest($2::text[]) with ordinality as member (id, n)`, [
      guild.id,
      users,
    ]);
  }
  await sandbox.sql("analyze");
  return guild;
}
