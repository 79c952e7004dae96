import { day, hour, minute } from "edgewise";
import type { Person } from "../../sandbox/discord/index.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import { type Figure, type Table, times } from "../benchmark.ts";
import { BASE, costTable, type Units } from "../cost.ts";
import { assertAllOn, FEEDS, ITEMS_A_DAY, setUpFeatures, setUpMinecraft } from "../support/every-feature.ts";
import { Meter, reload } from "../support/metering.ts";
import { assertNoTrouble, fixture, startStage } from "../support/stage.ts";
import { combine, noUsage, type Reading, type Usage } from "../usage.ts";

const MESSAGES_AN_HOUR = 20;
const TALKERS = 50;
const CHAT_MESSAGE = "A line of chat about as long as most are, give or take a few words.";
const MORE_MEMBERS = 5_000;
/** 90 days of message counts, if one member in twenty chats on a given day. */
const PAST_COUNTS_A_MEMBER = 5;
/** The cost estimate scales up samples of this length. Postgres wake-ups are counted over a whole day. */
const SAMPLE_HOURS = 4;
const NEON_SLEEPS_AFTER = 5 * minute;

/** Simulates a day with every feature on, and estimates the cost of a month from its usage. */
export default async function* dayBenchmark(): AsyncIterable<Figure | Table> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startStage(stack, { entry: fixture("metered") });
  const { guild, clock } = sandbox;
  const meter = new Meter(sandbox);
  const { newcomer, feedChannel } = await setUpFeatures(sandbox);
  const join = (count: number): Person[] => times(count, () => guild.addMember("member", { roles: [newcomer] }));
  const members = join(BASE.members);
  await addCounts(sandbox, members);
  const companion = stack.adopt(await sandbox.upstreams.companions.attach(guild), ({ stop }) => stop());

  let said = 0;
  const simulate = (hours: number, messagesAnHour: number): Promise<Reading> =>
    meter.measure(async () => {
      const [start, steps] = [clock.now(), hours * messagesAnHour];
      for (let step = 1; step <= steps; step++) {
        // Each message is alone in its batch, which is the most expensive way for it to travel.
        members[said++ % TALKERS]?.say(CHAT_MESSAGE);
        await meter.advanceTo(Math.round(start + (step * hours * hour) / steps));
      }
    });
  /** The usage of a day. It first waits an hour, for the effects of recent changes to pass. */
  const sample = async (messagesAnHour: number): Promise<Usage> => {
    await simulate(1, messagesAnHour);
    return combine([24 / SAMPLE_HOURS, (await simulate(SAMPLE_HOURS, messagesAnHour)).usage]);
  };

  // The object remembers each post for two days, so its hourly sweep reaches its usual size only after that.
  await meter.advanceTo((Math.floor(clock.now() / hour) + 49.5) * hour);
  const serverDay = await sample(BASE.messages / 24);
  const chatDay = await sample(MESSAGES_AN_HOUR);

  await setUpMinecraft(sandbox, members.slice(0, 20));
  await assertAllOn(sandbox);
  await simulate(1, MESSAGES_AN_HOUR);
  const [logged, postedBefore] = [sandbox.logs.length, feedChannel.messages.length];
  const whole = await simulate(24, MESSAGES_AN_HOUR);
  await assertNoTrouble(sandbox);
  const countRuns = (name: string): number => sandbox.logs.slice(logged).filter(({ job }) => job === name).length;
  const [polls, syncs] = [countRuns("feeds.poll"), countRuns("minecraft.sync-donators")];
  if (polls < (FEEDS * day) / (16 * minute) || syncs < day / (6 * minute)) throw new Error("The schedule did not run");
  const posted = feedChannel.messages.slice(postedBefore).flatMap(({ embeds }) => embeds).length;
  if (posted < FEEDS * (ITEMS_A_DAY - 2)) throw new Error(`Only ${posted} feed items were posted`);
  const wakeUps = whole.queryTimes.filter((at, index, all) => at - (all[index - 1] ?? 0) >= NEON_SLEEPS_AFTER);
  yield { name: "Postgres wake-ups in a simulated day", value: wakeUps.length, unit: "" };
  yield { name: "Queries in it", value: whole.usage.queries, unit: "" };
  yield { name: "Chat messages in it", value: 24 * MESSAGES_AN_HOUR, unit: "" };
  yield { name: "Feed items posted in it", value: posted, unit: "" };
  yield { name: "Runs of the feeds' job", value: polls, unit: "" };
  yield { name: "Runs of the donator sync", value: syncs, unit: "" };

  const command = await measureCommands(meter, sandbox, members.slice(0, 3));
  // The donator sync lists the members too, and stays on, because a bot's only server is its home server.
  await companion.miss(() => addCounts(sandbox, join(MORE_MEMBERS)));
  const largerDay = await sample(MESSAGES_AN_HOUR);
  const largerCommand = await measureCommands(meter, sandbox, members.slice(3, 6));
  await assertNoTrouble(sandbox);
  const each = (count: number, more: Usage, less: Usage): Usage => combine([1 / count, more], [-1 / count, less]);
  const units: Units = {
    serverDay,
    memberDay: each(MORE_MEMBERS, largerDay, whole.usage),
    homeDay: each(1, whole.usage, chatDay),
    message: each(24 * MESSAGES_AN_HOUR - BASE.messages, chatDay, serverDay),
    command,
    memberCommand: { ...noUsage, rowsRead: each(MORE_MEMBERS, largerCommand, command).rowsRead },
  };
  yield buildUnitTable(units);
  yield costTable(units);
}

/** Makes them long-time members. Otherwise, giving them their join roles would count as every day's work. */
async function addCounts(sandbox: Sandbox, members: Person[]): Promise<void> {
  const insert = (name: string, total: string): Promise<unknown> =>
    sandbox.sql(`insert into counters select $1, $2, id, ${total} from unnest($3::text[]) as id`, [
      sandbox.guild.id,
      name,
      members.map(({ id }) => id),
    ]);
  await insert("levels.points", "1 + abs(hashtext(id)) % 50000");
  await insert("join-roles.settled", String(sandbox.clock.now()));
  for (const name of times(PAST_COUNTS_A_MEMBER, (index) => `past/${index}`)) await insert(name, "1");
  await reload(sandbox);
}

/** The average usage of a mix of commands, including the jobs that they start. */
async function measureCommands(meter: Meter, { guild, clock }: Sandbox, members: Person[]): Promise<Usage> {
  const mix = members.flatMap((member) => {
    const channel = guild.addChannel("games");
    return [
      () => member.run("help"),
      () => member.run("rank"),
      () => member.run("leaderboard"),
      () => member.run("wordle play", { puzzle: "practice" }, { channel }),
      () => member.run("wordle guess", { word: "abaci" }, { channel }),
      () => member.run("stock buy", { symbol: "AAPL", amount: "1" }),
      () => guild.mod.run("warn", { user: member, reason: "Benchmark" }),
    ];
  });
  const { usage } = await meter.measure(async () => {
    for (const run of mix) {
      await run();
      await meter.advanceTo(clock.now() + 6_000);
    }
  });
  return combine([1 / mix.length, usage]);
}

function buildUnitTable(units: Units): Table {
  const rows = {
    "A day of 500 members and a message an hour": units.serverDay,
    "A day of 1,000 members more": combine([1_000, units.memberDay]),
    "A day of Minecraft": units.homeDay,
    "A message more": units.message,
    "A command": units.command,
    "A command, for 1,000 members more": combine([1_000, units.memberCommand]),
  };
  return [
    ["Counted", "Object requests", "Object time, ms", "Rows read", "Rows written", "Queries", "Discord calls"],
    ...Object.entries(rows).map(([name, usage]) => {
      const { objectRequests, objectMs, rowsRead, rowsWritten, queries, discordCalls } = usage;
      return [name, objectRequests, objectMs, rowsRead, rowsWritten, queries, discordCalls];
    }),
  ];
}
