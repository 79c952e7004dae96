import type { Route } from "../commands/route.ts";
import type { GuildContext } from "../context.ts";
import { tryOrLog } from "../errors/failure.ts";
import type { Feature } from "../feature.ts";
import type { Bot } from "../services/bot.ts";

/**
 * Call it before listing which features are on, because a feature whose `setUpBy` list was never read counts as on.
 * It queries only the first time, and a failure is only logged.
 */
export async function loadSetupState(ctx: GuildContext): Promise<void> {
  await tryOrLog(ctx, Promise.all(ctx.bot.features.map(({ setUpBy }) => setUpBy?.get(ctx))));
}

/** The command with which an admin sets the feature up, unless they do that in its form. */
export function findSetupCommand({ commands }: Bot, feature: Feature): Route | undefined {
  return commands.values().find((route) => route.feature === feature && route.guards.some(({ setsUp }) => setsUp));
}
