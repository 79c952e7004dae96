import { checkGuards, isLater, type Route, runOnBehalf, toMessage } from "../framework/index.ts";
import type { AdminContext } from "./page.ts";

/** Runs a command under the admin's name, with its permissions, checks and cooldown. Returns its reply's text. */
export async function runCommand(
  ctx: AdminContext,
  name: string,
  options: Readonly<Record<string, string | null>>,
): Promise<string> {
  const values = new Map(Object.entries(options).map(([option, value]) => [option, value?.trim() || undefined]));
  const result = await runOnBehalf(ctx, routeOf(ctx, name), { values });
  if (isLater(result) || (typeof result !== "string" && "modal" in result)) throw new Error(`/${name} needs Discord`);
  const { content, embeds } = toMessage(result);
  return content ?? embeds?.[0]?.description ?? "";
}

/** For a page that shows what a command would: refuses those whom the command refuses. */
export function assertMayUse(ctx: AdminContext, name: string): Promise<void> {
  return checkGuards(ctx, routeOf(ctx, name));
}

function routeOf({ bot }: AdminContext, name: string): Route {
  const route = bot.commands.get(name);
  if (!route) throw new Error(`No feature has the command ${name}`);
  return route;
}
