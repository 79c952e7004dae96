import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { day } from "edgewise";
import { createDetector, type ScannedMessage } from "../../../src/features/automod/filters/index.ts";
import { configure } from "../../../test/support/settings.ts";
import type { AttachedCompanion } from "../../sandbox/companion/attached.ts";
import type { Guild, Person } from "../../sandbox/discord/index.ts";
import { startSandbox } from "../../sandbox/index.ts";
import { type Figure, median, sum, type Table, times } from "../benchmark.ts";
import { attacks, heldOutAttacks } from "../support/chat/attacks.ts";
import { banter, heldOutBanter } from "../support/chat/banter.ts";
import { overlay, readRealChat, speedUp } from "../support/chat/real-chat.ts";
import { replay, settingsFrom } from "../support/chat/replay.ts";
import { noise, random, reseed, type Scenarios } from "../support/chat/script.ts";
import { assertNoTrouble, cacheDirectory, until } from "../support/stage.ts";

const WORDS = 1_000;
const SEEDS = 10;
const ROUNDS = 3;
const BURST = 100;
/** Enough that nobody exceeds the message rate when months of chat are sent in seconds. */
const MEMBERS = 2_000;

/** How accurate automod's filters are, and what they cost. */
export default async function* filtersBenchmark(): AsyncIterable<Figure | Table> {
  const folder = process.env.CONFORMANCE_DATA;
  const chat = folder ? readRealChat(folder) : undefined;
  const real: Record<string, ScannedMessage[]> = chat
    ? {
        "Real chat": chat,
        "Real chat, ten times as fast": speedUp(chat, 10),
        "Real chat, all of it within one hour": overlay(chat),
      }
    : {};
  yield [
    ["Standard preset", "Messages", "Deleted", "Accounts", "Punished"],
    ...Object.entries(real).map(([name, messages]) => [name, ...score([messages])]),
    ["Model-written banter", ...score(generate(banter))],
    ["Model-written banter, second set", ...score(generate(heldOutBanter))],
    ...Object.entries({ ...attacks, ...heldOutAttacks }).map(([name, write]) => [name, ...score(generate({ write }))]),
  ];
  if (!chat) {
    console.log("CONFORMANCE_DATA is not set, so the real chat and the timings were skipped.\n");
    return;
  }
  const words = buildWordFields();
  yield* timeDetector(chat, words);
  yield* timeWholePath(chat, words);
}

function generate(scenarios: Scenarios): ScannedMessage[][] {
  return Object.values(scenarios).flatMap((write) =>
    times(SEEDS, (index) => {
      reseed(7_919 * (index + 1));
      return write();
    }),
  );
}

function score(runs: readonly ScannedMessage[][]): number[] {
  const rows = runs.map((messages) => {
    const { deleted, punishedIds } = replay(messages);
    return [messages.length, deleted.length, new Set(messages.map(({ authorId }) => authorId)).size, punishedIds.size];
  });
  return times(4, (column) => sum(rows.map((row) => row[column] ?? 0)));
}

/** One in ten has wildcards. Each starts like an English word, so that the search can't reject it at once. */
function buildWordFields(): Record<"words" | "moreWords" | "evenMoreWords", string> {
  reseed(1);
  const starts = "th co re in pr de st an wh ma fo be li sh wo ca".split(" ");
  const words = times(WORDS, (index) => {
    const word = `${starts[random(starts.length)]}${noise(5)}`;
    return index % 10 === 0 ? `*${word}*` : word;
  });
  const box = (index: number): string => words.slice(index * 400, (index + 1) * 400).join("\n");
  return { words: box(0), moreWords: box(1), evenMoreWords: box(2) };
}

function* timeDetector(chat: readonly ScannedMessage[], words: Record<string, string>): Iterable<Figure> {
  const settings = settingsFrom({ "automod-words": words, "automod-style": { capsAction: "delete" } });
  const compiling = measure(() => createDetector(settings));
  const rounds = times(ROUNDS, () => {
    const detector = createDetector(settings);
    return measure(() => {
      for (const message of chat) detector.checkMessage(message);
    });
  });
  const restoring = median(times(100, () => measure(() => createDetector(settings))));
  yield {
    name: `All filters and ${WORDS} words, in Node`,
    value: Math.min(...rounds) / chat.length,
    unit: "ms a message",
  };
  yield { name: "Compiling the words, once for each isolate", value: compiling, unit: "ms" };
  yield { name: "Setting up the filters when the object wakes", value: restoring, unit: "ms" };
}

function measure(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The real chat through the companion into workerd, in a server without automod and in one with every filter on. */
async function* timeWholePath(chat: readonly ScannedMessage[], words: Record<string, string>): AsyncIterable<Figure> {
  await using stack = new AsyncDisposableStack();
  const sandbox = stack.adopt(await startSandbox({ cacheDirectory }), ({ close }) => close());
  const bare = sandbox.discord.createGuild();
  const companion = stack.adopt(await sandbox.upstreams.companions.attach(bare), ({ stop }) => stop());
  const guarded = sandbox.discord.createGuild();
  const [bareMembers, guardedMembers] = [addMembers(bare), addMembers(guarded)];
  await companion.settled();
  await configure(guarded, "automod-words", words);
  await configure(guarded, "automod-style", { capsAction: "delete" });
  await configure(guarded, "automod", { preset: "standard" });
  // Discord would refuse the longest of Slack's messages.
  const texts = chat.map(({ text }) => text.slice(0, 2_000).trim()).filter(Boolean);
  for (const members of [bareMembers, guardedMembers]) await measureTimePerMessage(members, texts, companion);

  const queries = sandbox.bridge.queries.length;
  let [without, withFilters] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    without = Math.min(without, await measureTimePerMessage(bareMembers, texts, companion));
    withFilters = Math.min(withFilters, await measureTimePerMessage(guardedMembers, texts, companion));
  }
  const made = sandbox.bridge.queries.length - queries;

  // Discord's own AutoMod doesn't see through markdown, so only our filter can catch this.
  const blocked = guarded.member.say(words.evenMoreWords?.split("\n").at(-1)?.replace(/^./, "**$&**") ?? "");
  await until(() => blocked.deleted);
  await assertNoTrouble(sandbox);
  yield { name: "Gateway to handled, automod off", value: without, unit: "ms a message" };
  yield { name: `Gateway to handled, all filters and ${WORDS} words`, value: withFilters, unit: "ms a message" };
  yield { name: "Cost of automod", value: withFilters - without, unit: "ms a message" };
  yield { name: "Postgres queries meanwhile", value: made, unit: "queries" };
}

function addMembers(guild: Guild): Person[] {
  return times(MEMBERS, (index) => guild.addMember(`member${index}`, { joinedAt: Date.now() - 30 * day }));
}

async function measureTimePerMessage(
  members: Person[],
  texts: string[],
  companion: AttachedCompanion,
): Promise<number> {
  const start = performance.now();
  for (const [index, text] of texts.entries()) {
    // Rotating the members gives each a different text in the next round, so nobody repeats themselves.
    const member = members.shift();
    if (member) members.push(member);
    member?.say(text);
    if (index % BURST === 0) await yieldToEventLoop();
  }
  await companion.settled();
  return (performance.now() - start) / texts.length;
}
