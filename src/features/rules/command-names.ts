import { type GuildContext, persistedMap, UserError } from "edgewise";
import { isBuiltInCommand } from "edgewise/commands";
import type { Rule } from "./format.ts";
import { loadRules } from "./store.ts";

// A new rule can't take a built-in command's name. But a server that had the name first keeps it.

/** The built-in names that this server's rules have used, so that a deleted rule can still be imported again. */
const keptNames = persistedMap<true>("rules.kept-command-names");

/** Turns `/FAQ` into `faq`. */
export function normalizeCommandName(text: string): string {
  return text.trim().replace(/^\//, "").toLowerCase();
}

export async function assertCommandNameIsFree(ctx: GuildContext, name: string): Promise<void> {
  if (!isBuiltInCommand(ctx.bot, name) || keptNames.get(ctx, name)) return;
  if ((await loadRules(ctx)).some(({ rule }) => getDeclaredName(rule) === name)) return;
  throw new UserError("`/{name}` is a built-in command. Choose another name.", { name });
}

/** Call this for a saved rule before it is replaced or deleted. */
export function keepCommandName(ctx: GuildContext, rule: Rule): void {
  const name = getDeclaredName(rule);
  if (name !== undefined && isBuiltInCommand(ctx.bot, name)) keptNames.set(ctx, name, true);
}

function getDeclaredName({ trigger }: Rule): string | undefined {
  return trigger?.type === "command" ? normalizeCommandName(String(trigger.name)) : undefined;
}
