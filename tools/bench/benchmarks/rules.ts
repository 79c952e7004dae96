import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import type { AttachedCompanion } from "../../sandbox/companion/attached.ts";
import type { Guild } from "../../sandbox/discord/index.ts";
import { type Sandbox, startSandbox } from "../../sandbox/index.ts";
import type { Figure } from "../benchmark.ts";
import { cacheDirectory } from "../support/stage.ts";

const RULES = 200;
const MESSAGES = 5_000;
const BURST = 100;
const ROUNDS = 3;

/** The same chat through the companion into workerd, in a server with no rules and in one with 200. */
export default async function* rulesBenchmark(): AsyncIterable<Figure> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startSandbox({ cacheDirectory });
  stack.defer(sandbox.close);
  const bare = sandbox.discord.createGuild();
  const companion = await sandbox.upstreams.companions.attach(bare);
  stack.defer(companion.stop);
  const ruled = sandbox.discord.createGuild();
  await installRules(sandbox, ruled);
  for (const guild of [bare, ruled]) await measureTimePerMessage(guild, companion);

  const queries = sandbox.bridge.queries.length;
  let [without, withRules] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    without = Math.min(without, await measureTimePerMessage(bare, companion));
    withRules = Math.min(withRules, await measureTimePerMessage(ruled, companion));
  }
  const made = sandbox.bridge.queries.length - queries;
  await assertRulesRun(ruled);
  yield { name: "Gateway to handled, no rules", value: without, unit: "ms a message" };
  yield { name: `Gateway to handled, ${RULES} rules`, value: withRules, unit: "ms a message" };
  yield { name: `Cost of ${RULES} rules`, value: withRules - without, unit: "ms a message" };
  yield { name: "Postgres queries meanwhile", value: made, unit: "queries" };
}

/** A quarter are regular expressions, which is as many as a server may have. */
async function installRules(sandbox: Sandbox, guild: Guild): Promise<void> {
  const rules = Array.from({ length: RULES }, (_, index) => {
    const triggers = [
      { match: "regex", text: `\\b(order|ticket)[ -]?#?${index}[a-z]{2,4}\\b` },
      { match: "phrase", text: `how do I reach level ${index}` },
      { match: "word", text: `word${index}, other${index}, third${index}` },
      { match: "word", text: `about${index}, line${index}` },
    ];
    const trigger = { type: "message", ...triggers[index % triggers.length] };
    return { version: 1, name: `Rule ${index}`, trigger, steps: [{ type: "reply", text: `Rule ${index}` }] };
  });
  const response = await sandbox.operate("PUT", `/rules/${guild.id}`, rules);
  if (!response.ok) throw new Error(await response.text());
}

async function measureTimePerMessage(guild: Guild, companion: AttachedCompanion): Promise<number> {
  const start = performance.now();
  for (let sent = 0; sent < MESSAGES; sent++) {
    guild.member.say(`Line ${sent} of chat, about as long as most are, give or take a few words.`);
    if (sent % BURST === 0) await yieldToEventLoop();
  }
  await companion.settled();
  return (performance.now() - start) / MESSAGES;
}

async function assertRulesRun(guild: Guild): Promise<void> {
  guild.member.say("What about ticket #196ab?");
  for (const deadline = Date.now() + 20_000; Date.now() < deadline; await yieldToEventLoop()) {
    if (guild.general.messages.at(-1)?.text === "Rule 196") return;
  }
  throw new Error("The rules were not running");
}
