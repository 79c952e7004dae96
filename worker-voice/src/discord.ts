import { setTimeout as sleep } from "node:timers/promises";
import { DiscordAPIError, REST } from "@discordjs/rest";
import { type APIGatewayBotInfo, ApplicationFlags, GatewayIntentBits, Routes } from "discord-api-types/v10";
import * as z from "zod";
import type { PrivilegedIntent } from "../../src/platform/link/protocol.ts";
import { type Config, SetupError } from "./config.ts";
import { getErrorMessage, type Log } from "./log.ts";

export const BAD_TOKEN = "Discord rejected DISCORD_TOKEN. Copy the token from the Bot page of the Developer Portal.";

export const UNPRIVILEGED_INTENTS =
  GatewayIntentBits.Guilds |
  GatewayIntentBits.GuildModeration |
  GatewayIntentBits.GuildVoiceStates |
  GatewayIntentBits.GuildMessages |
  GatewayIntentBits.GuildMessageReactions |
  GatewayIntentBits.GuildInvites |
  GatewayIntentBits.AutoModerationExecution;

/** Either flag shows that the intent's switch is on. */
const PRIVILEGED: { name: PrivilegedIntent; bit: number; flags: number }[] = [
  {
    name: "members",
    bit: GatewayIntentBits.GuildMembers,
    flags: ApplicationFlags.GatewayGuildMembers | ApplicationFlags.GatewayGuildMembersLimited,
  },
  {
    name: "messageContent",
    bit: GatewayIntentBits.MessageContent,
    flags: ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited,
  },
];

export const ALL_INTENTS = PRIVILEGED.reduce((all, { bit }) => all | bit, UNPRIVILEGED_INTENTS);

export function findMissingIntents(intents: number): PrivilegedIntent[] {
  return PRIVILEGED.filter(({ bit }) => !(intents & bit)).map(({ name }) => name);
}

const gatewayInfo = z.object({
  url: z.string(),
  shards: z.int().positive(),
  session_start_limit: z.object({
    total: z.int(),
    remaining: z.int(),
    reset_after: z.number(),
    max_concurrency: z.int().positive(),
  }),
});
const application = z.object({ flags: z.number().default(0) });

/** The companion's two calls to Discord's REST API. Both retry until an outage is over. */
export class DiscordApi {
  readonly #rest: REST;
  readonly #log: Log;

  constructor(config: Config, log: Log) {
    this.#rest = new REST({ api: config.DISCORD_API_BASE, timeout: 5_000, retries: 0 }).setToken(config.DISCORD_TOKEN);
    this.#log = log;
  }

  fetchGatewayInfo(): Promise<APIGatewayBotInfo> {
    return this.#get(Routes.gatewayBot(), gatewayInfo);
  }

  /** The intents that we want and that are enabled. Checking first avoids wasting an identify on a rejection. */
  async fetchAllowedIntents(): Promise<number> {
    const app = await this.#get(Routes.currentApplication(), application);
    return PRIVILEGED.reduce((all, { bit, flags }) => (app.flags & flags ? all | bit : all), UNPRIVILEGED_INTENTS);
  }

  async #get<Reply>(route: `/${string}`, schema: z.ZodType<Reply>): Promise<Reply> {
    for (let delay = 1_000; ; delay = Math.min(delay * 2, 30_000)) {
      try {
        return schema.parse(await this.#rest.get(route));
      } catch (error) {
        if (error instanceof DiscordAPIError && error.status === 401) throw new SetupError(BAD_TOKEN);
        this.#log.warn("A request to Discord failed; retrying", { route, cause: getErrorMessage(error) });
        await sleep(delay);
      }
    }
  }
}
