import { fileURLToPath } from "node:url";
import { buildRegistrations } from "edgewise/commands";
import { expect, testWith } from "../../harness.ts";
import { features } from "./features.ts";

export const test = testWith({
  entry: fileURLToPath(new URL("worker.ts", import.meta.url)),
  commands: buildRegistrations(features),
});

/** Calls one of the methods in worker.ts on a guild's object. */
export async function call(sandbox, guild, method, ...values) {
  const response = await sandbox.fetch(`/guild/${guild.id}/${method}`, {
    method: "POST",
    body: JSON.stringify(values),
  });
  return response.json();
}

export function look(sandbox, guild) {
  return call(sandbox, guild, "look");
}

/** Moves the clock to the guild object's alarm, if it has one. */
export async function advanceToAlarm(sandbox, guild) {
  const { alarmAt } = await look(sandbox, guild);
  if (alarmAt !== null) await sandbox.clock.advanceTo(alarmAt);
}

/** The counts that Postgres has. */
export async function recorded(sandbox, guild) {
  const rows = await sandbox.sql("select key, total from counters where guild_id = $1", [guild.id]);
  return Object.fromEntries(rows.map(({ key, total }) => [key, Number(total)]));
}

export async function status(sandbox) {
  return (await sandbox.fetch("/status")).json();
}

/** A concurrent test passes its own `expect`. */
export async function untilStatus(sandbox, wanted, { poll } = expect) {
  // A takeover waits for a lease to run out, while other tests' companions load.
  await poll(() => status(sandbox), { timeout: 90_000 }).toMatchObject(wanted);
}

/** Has the member say 1, 2, 3 and so on. */
export function chatter(guild) {
  let said = 0;
  return {
    say(times = 1) {
      for (let n = 0; n < times; n++) guild.member.say(String(++said));
    },
    /** What the tally must be if every message was counted once, in order. */
    get expected() {
      return { [guild.member.id]: said };
    },
  };
}

/** The role hierarchy as the bot sees it, and whether it had to ask Discord. */
export async function readHierarchy(guild, options = {}) {
  const countFetches = () => guild.log.filter(({ path }) => path === `/guilds/${guild.id}`).length;
  const before = countFetches();
  const { text } = await guild.member.run("hierarchy", options);
  return { ...JSON.parse(text), fetched: countFetches() > before };
}
