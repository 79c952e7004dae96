import { setTimeout as sleep } from "node:timers/promises";
import type { Channel, Guild, Message } from "../../sandbox/discord/index.ts";
import type { Person } from "../../sandbox/discord/world/person.ts";
import type { Sandbox } from "../../sandbox/index.ts";
import { type Figure, median, percentile, times } from "../benchmark.ts";
import { setSection } from "../support/metering.ts";
import { assertNoTrouble, fixture, startStage, until } from "../support/stage.ts";
import type { Reading } from "../usage.ts";

const ACCOUNTS = 1_000;
const MESSAGES = 3_000;
const CHANNELS = 20;
const BYSTANDERS = 40;
const DURATION_MS = 60_000;
const LONE_SPAMMERS = 10;
const DAY_MS = 86_400_000;

const targets = { lastDeletionMs: 10_000, loneDeletionMs: 300, outsideCalls: 50, objectCalls: 1_000 };

const scams = [
  "Free Discord Nitro for 3 months, claim it before it runs out https://dlscord-gift.example/",
  "I am leaving CS2 and giving away my whole inventory, take what you want https://steamcommunlty.example/trade/",
  "The airdrop is live! Connect your wallet and get 500 USDT today https://claim-usdt.example/",
  "Join the best server for leaks and giveaways discord.gg/totallyreal ",
  "I will teach the first 10 people how to earn $50k a week from crypto, just message me to learn how ",
];
const reactions = ["gg", "lol", "what is going on", "mods?", "we're being raided", "wow", "same", "not again"];
const openers = ["I think", "Apparently", "My friend says", "No way,", "Honestly", "I just read that", "Turns out"];
const subjects = ["the new map", "ranked", "the last patch", "that boss", "our server", "the finale", "my setup"];
const remarks = ["is broken", "got better", "needs a rework", "was a lot of fun", "took all night", "is overrated"];

/** The metered Worker and the real companion process, with the simulator's rate limits on. */
export default async function* spamBenchmark(): AsyncIterable<Figure> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startStage(stack, { entry: fixture("metered") });
  await sandbox.upstreams.companions.spawn();
  await until(() => sandbox.discord.gateway.sessions.size > 0);
  const failures: string[] = [];
  const check = (isMet: boolean, problem: string): void => void (isMet || failures.push(problem));

  yield* measureLoneSpammers(sandbox, check);
  yield* measureWave(sandbox, check);
  await assertNoTrouble(sandbox);
  if (failures.length > 0) throw new Error(failures.join("\n"));
}

type Check = (isMet: boolean, problem: string) => void;

async function createProtectedGuild(sandbox: Sandbox): Promise<{ guild: Guild; channels: Channel[] }> {
  const guild = sandbox.discord.createGuild();
  await setSection(sandbox, guild, "moderation", { logChannel: guild.modLog.id });
  await sandbox.operate("POST", "/reload");
  await guild.admin.run("automod preset", { level: "standard" });
  return { guild, channels: times(CHANNELS, (index) => guild.addChannel(`chat-${index}`)) };
}

async function readMeter(sandbox: Sandbox): Promise<Reading> {
  return (await (await sandbox.fetch("/meter")).json()) as Reading;
}

/** From the message that trips the filter until Discord receives the call that deletes it. */
async function* measureLoneSpammers(sandbox: Sandbox, check: Check): AsyncIterable<Figure> {
  const { guild, channels } = await createProtectedGuild(sandbox);
  const delays: number[] = [];
  for (let round = 0; round < LONE_SPAMMERS; round++) {
    const spammer = guild.addMember(`hijacked${round}`, { joinedAt: Date.now() - 100 * DAY_MS });
    const files = [new File([new Uint8Array(5_000 + round)], "giveaway.png", { type: "image/png" })];
    const post = (index: number): Message => spammer.say("", { channel: pick(channels, round * 4 + index), files });
    const earlier = times(3, post);
    await sleep(1_500);
    if (earlier.some(({ deleted }) => deleted)) throw new Error("The filter tripped before the timed message");
    const sentAt = sandbox.discord.world.now();
    const last = post(3);
    await until(() => [...earlier, last].every(({ deleted }) => deleted) && spammer.timedOut, 5);
    const call = guild.log.find(({ method, path }) => method === "DELETE" && path.endsWith(last.id));
    delays.push((call?.time ?? Number.NaN) - sentAt);
  }
  yield { name: "One spammer, first matching message to deletion, median", value: median(delays), unit: "ms" };
  yield { name: "One spammer, slowest of 10", value: Math.max(...delays), unit: "ms" };
  check(median(delays) < targets.loneDeletionMs, `Deleting one spammer's message took ${median(delays)} ms`);
}

async function* measureWave(sandbox: Sandbox, check: Check): AsyncIterable<Figure> {
  const { guild, channels } = await createProtectedGuild(sandbox);
  const bystanders = times(BYSTANDERS, (index) =>
    guild.addMember(`regular${index}`, { joinedAt: Date.now() - (index % 10 === 0 ? 0.1 : 100) * DAY_MS }),
  );
  const raiders = times(ACCOUNTS, (index) =>
    guild.addMember(`raider${index}`, { createdAt: Date.now() - (index % 3 === 0 ? 400 : 2) * DAY_MS }),
  );
  await sandbox.idle({ timeout: 120_000 });

  await readMeter(sandbox);
  for (const [index, person] of bystanders.entries()) {
    person.say(writeChat(index), { channel: pick(channels, index) });
    await sleep(100);
  }
  await sandbox.idle();
  const { usage: quiet } = await readMeter(sandbox);
  yield { name: "Ordinary chat, rows written per message", value: quiet.rowsWritten / BYSTANDERS, unit: "" };
  check(quiet.queries === 0, "Ordinary chat made a query");

  const { spam, ordinary, commands } = await runWave(guild, channels, raiders, bystanders);
  const lastSentAt = performance.now();
  const isCleared = (): boolean => spam.every(({ deleted }) => deleted);
  await until(() => isCleared() || performance.now() - lastSentAt > 3 * targets.lastDeletionMs, 20);
  const lastDeletion = performance.now() - lastSentAt;
  const replyTimes = await Promise.all(commands);
  const { usage, peak } = await readMeter(sandbox);
  const timedOut = raiders.filter((raider) => raider.timedOut).length;
  const posts = guild.modLog.messages.filter(({ text }) => text.includes("Automod"));
  const touched = ordinary.filter(({ deleted }) => deleted).length + bystanders.filter(isPunished).length;
  const survivors = spam.filter(({ deleted }) => !deleted);

  yield { name: "Spam messages deleted", value: MESSAGES - survivors.length, unit: `of ${MESSAGES}` };
  yield { name: "Last spam message to last deletion", value: lastDeletion, unit: "ms" };
  yield { name: "Bystanders or their messages touched", value: touched, unit: `(${ordinary.length} messages)` };
  yield { name: "Command acknowledged, median", value: median(replyTimes), unit: "ms" };
  yield { name: `Command acknowledged, slowest of ${replyTimes.length}`, value: percentile(replyTimes, 1), unit: "ms" };
  yield { name: "Most outside calls in one invocation", value: peak.outside, unit: "" };
  yield { name: "Most object calls in one invocation", value: peak.objects, unit: "" };
  yield { name: "Calls to Discord", value: usage.discordCalls, unit: "" };
  yield { name: "Queries", value: usage.queries, unit: "" };
  yield { name: "Rows written until the last deletion", value: usage.rowsWritten, unit: "" };
  yield { name: "Accounts timed out by then", value: timedOut, unit: "" };
  yield { name: "Log posts", value: posts.length, unit: "" };
  check(survivors.length === 0, `${survivors.length} spam messages are left, such as: ${survivors[0]?.text}`);
  check(lastDeletion <= targets.lastDeletionMs, `The last deletion took ${Math.round(lastDeletion)} ms`);
  check(touched === 0, `${touched} bystanders or their messages were touched`);
  check(replyTimes.every(Number.isFinite), "A command wasn't answered in time");
  check(peak.outside <= targets.outsideCalls, `One invocation made ${peak.outside} outside calls`);
  check(peak.objects <= targets.objectCalls, `One invocation made ${peak.objects} object calls`);
  check(timedOut > 0 && posts.length > 0, "The wave wasn't punished and reported");

  // Discord allows about one timeout a second, so the rest would take another 20 minutes. Measure a sample instead.
  await sleep(15_000);
  const more = raiders.filter((raider) => raider.timedOut).length - timedOut;
  yield {
    name: "Rows written for each further timeout",
    value: (await readMeter(sandbox)).usage.rowsWritten / more,
    unit: "",
  };
  check(more > 0, "The timeouts stopped");
}

async function runWave(
  guild: Guild,
  channels: readonly Channel[],
  raiders: readonly Person[],
  bystanders: readonly Person[],
): Promise<{ spam: Message[]; ordinary: Message[]; commands: Promise<number>[] }> {
  const random = createRandom();
  const spam: Message[] = [];
  const ordinary: Message[] = [];
  const commands: Promise<number>[] = [];
  const start = performance.now();
  for (let index = 0; index < MESSAGES; index++) {
    await sleep(Math.max(0, start + (index * DURATION_MS) / MESSAGES - performance.now()));
    // An account that is timed out can't post, so the raid moves on to another.
    const turn = raiders.slice(index % ACCOUNTS).find(({ timedOut }) => !timedOut);
    const raider = turn ?? raiders.findLast(({ timedOut }) => !timedOut);
    if (!raider) throw new Error("Every account was timed out");
    spam.push(postSpam(raider, pick(channels, random()), pick(bystanders, random()), random));
    const bystander = index % 10 === 5 && pick(bystanders, Math.floor(index / 10));
    if (bystander && !bystander.timedOut) {
      ordinary.push(bystander.say(writeChat(ordinary.length), { channel: pick(channels, random() % 3) }));
    }
    if (index % 100 === 50) commands.push(timeCommand(guild, pick(bystanders, random()), commands.length));
  }
  return { spam, ordinary, commands };
}

/** Many people give the same reactions, some share a link, and the rest each have their own thing to say. */
function writeChat(turn: number): string {
  if (turn % 3 === 0) return pick(reactions, turn + Math.floor(turn / BYSTANDERS));
  const sentence = `${pick(openers, turn)} ${pick(subjects, Math.floor(turn / 7))} ${pick(remarks, Math.floor(turn / 2))}`;
  return turn % 25 === 1 ? `${sentence} https://news.example/${turn}` : sentence;
}

function postSpam(raider: Person, channel: Channel, target: Person, random: () => number): Message {
  if (random() % 6 === 0) {
    const files = [new File([new Uint8Array(48_213)], `${random().toString(36)}.png`, { type: "image/png" })];
    return raider.say("", { channel, files });
  }
  const text = pick(scams, random()) + random().toString(36);
  const variations = [
    text,
    `${text} ${pick(["🎁", "🔥", "💰"], random()).repeat(1 + (random() % 3))}`,
    `<@${target.id}> ${text}`,
    text.replace(/^[^:.]{20}/, (opening) => opening.toUpperCase()),
    text.replace(/^(.{3})/, "$1\u200b"),
  ];
  return raider.say(pick(variations, random()), { channel });
}

/** Infinity if Discord's deadline was missed. */
async function timeCommand(guild: Guild, user: Person, round: number): Promise<number> {
  const start = performance.now();
  const how = { until: "acknowledged" } as const;
  const run = round % 2 === 0 ? guild.mod.run("userinfo", { user }, how) : guild.admin.run("automod status", {}, how);
  return run.then(
    () => performance.now() - start,
    () => Infinity,
  );
}

function isPunished({ timedOut, present, dms }: Person): boolean {
  return timedOut || !present || dms.length > 0;
}

function pick<Item>(items: readonly Item[], index: number): Item {
  const item = items[index % items.length];
  if (item === undefined) throw new Error("There is nothing to pick from");
  return item;
}

/** A seeded generator of positive integers, so that every run sends the same wave. */
function createRandom(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state;
  };
}
