import { checkGuards, type Route, runOnBehalf } from "edgewise/commands";
import { isLater, toMessage } from "edgewise/messages";
import type { AdminContext } from "./page.ts";

/** Runs a command as the admin, with its usual permissions, checks and cooldown. Returns the text of its reply. */
export async function runCommand(
  ctx: AdminContext,
  name: string,
  options: Readonly<Record<string, string | null>>,
): Promise<string> {
  const values = new Map(Object.entries(options).map(([option, value]) => [option, value?.trim() || undefined]));
  const result = await runOnBehalf(ctx, getRoute(ctx, name), { values });
  if (isLater(result) || (typeof result !== "string" && "modal" in result))
    throw new Error(`/${name} can only be run in Discord`);
  const { content, embeds } = toMessage(result);
  return content ?? embeds?.[0]?.description ?? "";
}

/** Applies a command's permission checks to a page that shows the same information. */
export function assertCanUse(ctx: AdminContext, name: string): Promise<void> {
  return checkGuards(ctx, getRoute(ctx, name));
}

function getRoute({ bot }: AdminContext, name: string): Route {
  const route = bot.commands.get(name);
  if (!route) throw new Error(`No feature has the command ${name}`);
  return route;
}
