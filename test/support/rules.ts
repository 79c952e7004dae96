import type { Guild } from "../../tools/sandbox/discord/index.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";

/** Reads a server's rules through the operator's route or, given a list, replaces them. */
export function operatorRules(sandbox: Sandbox, guild: Guild, rules?: object[]): Promise<Response> {
  const body = rules?.map((rule, index) => ({ version: 1, name: `Rule ${index + 1}`, ...rule }));
  return sandbox.operate(rules ? "PUT" : "GET", `/rules/${guild.id}`, body);
}

/** Replaces the server's rules, with its owner as their author. Unnamed ones are called "Rule 1" and so on. */
export async function setRules(sandbox: Sandbox, guild: Guild, ...rules: object[]): Promise<{ warnings: string[] }> {
  const response = await operatorRules(sandbox, guild, rules);
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return JSON.parse(text);
}

/** Waits until the bot is idle, then counts how many attempts at a rules job have had this outcome. */
export async function countAttempts(
  sandbox: Sandbox,
  guild: Guild,
  { job = "rules.run", outcome = "done" } = {},
): Promise<number> {
  await sandbox.idle();
  return sandbox.logs.filter(
    (line) => line.guildId === guild.id && line.job === job && line.message === `Job ${outcome}`,
  ).length;
}
