import type { Guild } from "../../sandbox/discord/index.ts";
import type { Reply } from "../../sandbox/discord/interactions/reply.ts";
import type { Message } from "../../sandbox/discord/world/message.ts";
import type { Person } from "../../sandbox/discord/world/person.ts";
import { type Sandbox, startSandbox } from "../../sandbox/index.ts";
import type { Table } from "../benchmark.ts";
import { setSection } from "../support/metering.ts";
import { assertNoTrouble, cacheDirectory, fixture } from "../support/stage.ts";
import type { Trace } from "../trace.ts";

/** A deferred reply would end the trace early. A busy machine can cause one, so the action is repeated. */
const ATTEMPTS = 3;

interface Stage {
  readonly guild: Guild;
  /** A role menu that allows only one of Red and Blue. */
  readonly menu: Message;
}

interface Scenario {
  readonly name: string;
  /** The most round trips allowed with the companion online. Without it, one more is allowed. */
  readonly limit: number;
  prepare?(stage: Stage, member: Person): Promise<unknown>;
  act(stage: Stage, member: Person): Promise<Reply>;
  worked(member: Person, reply: Reply): boolean;
}

const hasOnly = ({ roles }: Person, name: string): boolean => [...roles].map((role) => role.name).join() === name;

const scenarios: readonly Scenario[] = [
  {
    name: "`/ban`",
    limit: 3,
    act: ({ guild }, user) => guild.mod.run("ban", { user }),
    worked: ({ banned }) => banned,
  },
  {
    name: "`/ban` with a duration",
    limit: 3,
    act: ({ guild }, user) => guild.mod.run("ban", { user, duration: "1d" }),
    worked: ({ banned }) => banned,
  },
  {
    name: "`/timeout`",
    limit: 1,
    act: ({ guild }, user) => guild.mod.run("timeout", { user, duration: "1h" }),
    worked: ({ timedOut }) => timedOut,
  },
  {
    name: "`/warn`",
    limit: 1,
    act: ({ guild }, user) => guild.mod.run("warn", { user, reason: "Spam" }),
    worked: (_member, { text }) => text.includes("Warned"),
  },
  {
    name: "A role button",
    limit: 1,
    act: ({ menu }, member) => member.click(menu, "Red"),
    worked: (member) => hasOnly(member, "Red"),
  },
  {
    name: "A role button that swaps roles",
    limit: 1,
    prepare: ({ menu }, member) => member.click(menu, "Red"),
    act: ({ menu }, member) => member.click(menu, "Blue"),
    worked: (member) => hasOnly(member, "Blue"),
  },
];

/** The calls to Discord and Postgres that someone waits for, one after another, in an object that has just woken up. */
export default async function* moderationBenchmark(): AsyncIterable<Table> {
  await using stack = new AsyncDisposableStack();
  const sandbox = await startSandbox({ cacheDirectory, entry: fixture("round-trips") });
  stack.defer(sandbox.close);
  const overLimit: string[] = [];

  for (const isOnline of [false, true]) {
    const stage = await setUp(sandbox);
    if (isOnline) {
      const companion = await sandbox.upstreams.companions.attach(stage.guild);
      stack.defer(companion.stop);
      // Discord announces each server when a session starts.
      await companion.miss(() => {});
    }
    const heading = isOnline ? "With the companion" : "Without the companion";
    const table: Table = [[heading, "Round trips", "Limit", "Calls waited for", "Other objects called by then"]];
    for (const scenario of scenarios) {
      const { chain, objects } = await measure(sandbox, stage, scenario);
      const limit = scenario.limit + (isOnline ? 0 : 1);
      table.push([scenario.name, chain.length, limit, chain.join(" → ") || "None", objects.join(", ") || "None"]);
      if (chain.length > limit) overLimit.push(`${scenario.name} (${heading.toLowerCase()})`);
    }
    yield table;
  }
  await assertNoTrouble(sandbox);
  if (overLimit.length > 0) throw new Error(`Too many round trips: ${overLimit.join(", ")}`);
}

async function setUp(sandbox: Sandbox): Promise<Stage> {
  const guild = sandbox.discord.createGuild();
  await setSection(sandbox, guild, "moderation", { logChannel: guild.modLog.id });
  const form = await guild.admin.run("rolemenu");
  const roles = ["Red", "Blue"].map((name) => guild.addRole(name));
  await form.submit({ Title: "Colors", Roles: roles, "Roles per member": "pick-one" });
  const menu = guild.general.messages.at(-1);
  if (!menu) throw new Error("The role menu was not posted");
  return { guild, menu };
}

async function measure(sandbox: Sandbox, stage: Stage, scenario: Scenario): Promise<Trace> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const member = stage.guild.addMember(`member${stage.guild.world.createId()}`);
    await scenario.prepare?.(stage, member);
    await sandbox.idle();
    await sandbox.evict("Guild", stage.guild.id);
    sandbox.discord.rateLimits.reset();
    const reply = await scenario.act(stage, member);
    if (!scenario.worked(member, reply)) throw new Error(`${scenario.name} did not work: ${reply.text}`);
    if (!reply.deferred) return (await sandbox.fetch("/trace")).json() as Promise<Trace>;
  }
  throw new Error(`${scenario.name} was too slow to be answered directly`);
}
