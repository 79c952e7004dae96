import type { Bot } from "../../framework/services/bot.ts";
import { isAllowedGuild } from "../../platform/config.ts";
import { type Envelope, parseEvent } from "../../platform/link/protocol.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import { configure } from "../app-context.ts";
import type { Env } from "../env.ts";
import { getStub } from "../stubs.ts";

/** The next batch waits for this one, so a server that takes longer is retried later. */
const deliveryTimeoutMs = 2_000;

/** Delivers each server's events in one call. Returns the IDs of the servers where that failed. */
export async function forwardEvents(
  bot: Bot,
  env: Env,
  batch: readonly Envelope[],
  connectedAt: number,
): Promise<string[]> {
  const { config, log } = configure(bot, env);
  const allowed = batch.filter(({ guildId }) => isAllowedGuild(config, guildId));
  const events = allowed.flatMap((event) => parseEvent(event) ?? []);
  if (events.length < allowed.length) {
    log.warn("Skipped events that this Worker cannot read", { count: allowed.length - events.length });
  }

  const failed: string[] = [];
  const deliveries = [...Map.groupBy(events, ({ guildId }) => guildId)].map(async ([guildId, guildEvents]) => {
    try {
      if (await waitAtMost(deliveryTimeoutMs, getStub(env, "GUILD", guildId).deliver(guildEvents, connectedAt))) return;
      log.warn("A server has not taken its events yet", { guildId });
    } catch (error) {
      log.warn("A server could not be handed its events", { guildId, error });
    }
    failed.push(guildId);
  });
  await Promise.all(deliveries);
  return failed;
}
