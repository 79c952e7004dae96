import type { GuildContext } from "../context.ts";
import type { Message } from "./reply.ts";

/** Sends a warning through the first feature that can reach the server's staff. Returns whether one could. */
export async function alertServerStaff(ctx: GuildContext, alert: Message): Promise<boolean> {
  for (const feature of ctx.bot.features) {
    if (await feature.alertStaff?.(ctx, alert)) return true;
  }
  return false;
}
