import { API } from "@discordjs/core/http-only";
import { DefaultRestOptions, DiscordAPIError, REST, type RESTOptions } from "@discordjs/rest";
import type {
  APIApplication,
  APIApplicationCommand,
  RESTPutAPIApplicationGuildCommandsJSONBody as GuildRegistrations,
  RESTPatchCurrentApplicationJSONBody,
} from "discord-api-types/v10";
import type { Registration } from "../../src/framework/commands/registration.ts";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import type { Variables } from "./dev-vars.ts";

import { formatCount } from "./output.ts";

const LONGEST_WAIT_MS = 60_000;
const SERVERS_PER_PAGE = 200;

export const PORTAL = "https://discord.com/developers/applications";

/** The CLI's Discord API client. It turns Discord's errors into advice for the operator. */
export class DiscordApplication {
  readonly #api: API;
  /** The application as Discord last returned it. */
  details: APIApplication;

  private constructor(api: API, details: APIApplication) {
    this.#api = api;
    this.details = details;
  }

  /** Fetches the application that the token belongs to. */
  static async open({ DISCORD_TOKEN = "", DISCORD_API_BASE }: Variables): Promise<DiscordApplication> {
    const rest = new REST({
      ...(DISCORD_API_BASE && { api: DISCORD_API_BASE.replace(/\/+$/, "") }),
      makeRequest,
      rejectOnRateLimit: ({ retryAfter }) => retryAfter > LONGEST_WAIT_MS,
    });
    const api = new API(rest.setToken(DISCORD_TOKEN.replace(/^Bot\s+/i, "")));
    return new DiscordApplication(api, await withAdvice("fetch the application", api.applications.getCurrent()));
  }

  fetchCommands(guildId?: string): Promise<APIApplicationCommand[]> {
    const commands = this.#api.applicationCommands;
    const query = { with_localizations: true };
    const request = guildId
      ? commands.getGuildCommands(this.details.id, guildId, query)
      : commands.getGlobalCommands(this.details.id, query);
    return withAdvice(
      "list the commands",
      request,
      guildId && `Check the server ID, or invite the bot to server ${guildId}.`,
    );
  }

  async register(registrations: Registration[], guildId?: string): Promise<void> {
    const commands = this.#api.applicationCommands;
    const request = guildId
      ? commands.bulkOverwriteGuildCommands(this.details.id, guildId, registrations as GuildRegistrations)
      : commands.bulkOverwriteGlobalCommands(this.details.id, registrations);
    await withAdvice("register the commands", request);
  }

  /** Tests the secret by requesting a token with it, which has no side effects. */
  acceptsClientSecret(client_secret: string): Promise<boolean> {
    const body = {
      client_id: this.details.id,
      client_secret,
      grant_type: "client_credentials",
      scope: "identify",
    } as const;
    const isAccepted = this.#api.oauth2.getToken(body).then(
      () => true,
      (error: unknown) => (error instanceof DiscordAPIError && error.status === 401 ? false : Promise.reject(error)),
    );
    return withAdvice("check the client secret", isAccepted);
  }

  setEndpoint(url: string): Promise<void> {
    return this.edit(
      `set the interactions endpoint to ${url}`,
      { interactions_endpoint_url: url },
      "Discord tests the URL before accepting it. Check that it's the bot's public URL, and retry in a minute.",
    );
  }

  /** `action` and `fix` are used in the error message if Discord refuses. */
  async edit(action: string, changes: RESTPatchCurrentApplicationJSONBody, fix?: string): Promise<void> {
    this.details = await withAdvice(action, this.#api.applications.editCurrent(changes), fix);
  }

  isInServer(guildId: string): Promise<boolean> {
    const isNotFound = (error: unknown): boolean =>
      error instanceof DiscordAPIError && [403, 404].includes(Number(error.status));
    const found = this.#api.guilds.get(guildId).then(
      () => true,
      (error: unknown) => (isNotFound(error) ? false : Promise.reject(error)),
    );
    return withAdvice("look up the server", found);
  }

  /** Adds up the servers' member counts. Someone in two servers counts twice, so this is an upper bound. */
  async countUsers(): Promise<number> {
    let total = 0;
    let after: string | undefined;
    do {
      const request = this.#api.users.getGuilds({ limit: SERVERS_PER_PAGE, after, with_counts: true });
      const page = await withAdvice("list the bot's servers", request);
      for (const server of page) total += server.approximate_member_count ?? 0;
      after = page[SERVERS_PER_PAGE - 1]?.id;
    } while (after);
    return total;
  }
}

/** A 429 without rate limit headers is an IP ban, which the library would retry forever without waiting. */
const makeRequest: RESTOptions["makeRequest"] = async (url, init) => {
  const response = await DefaultRestOptions.makeRequest(url, init);
  const isRateLimit = [...response.headers.keys()].some((name) => name.startsWith("x-ratelimit-"));
  if (response.status !== 429 || isRateLimit) return response;
  await response.arrayBuffer();
  throw new OperatorError(
    "Discord has temporarily banned the IP address that this request came from.",
    "Try again later or from another network. If DISCORD_API_BASE is set, the ban is on that proxy.",
  );
};

async function withAdvice<T>(
  action: string,
  request: Promise<T>,
  fix = "Fix the problem that Discord reported and try again.",
): Promise<T> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    if (error instanceof DiscordAPIError && error.status === 401) {
      throw new OperatorError(
        "Discord rejected the bot token.",
        `Open your application's Bot page at ${PORTAL} and click Reset Token. Then pass the new token to ` +
          "`edgewise init --token`.",
      );
    }
    if (error instanceof DiscordAPIError) throw new OperatorError(`Couldn't ${action}: ${error.message}`, fix);
    if (error instanceof Error && "retryAfter" in error) {
      const minutes = Math.ceil(Number(error.retryAfter) / 60_000);
      throw new OperatorError(
        `Couldn't ${action} because of Discord's rate limit.`,
        `Try again in ${formatCount(minutes, "minute")}.`,
      );
    }
    throw new OperatorError(
      `Couldn't ${action} because the request to Discord failed: ${getErrorMessage(error)}`,
      "Check your network and https://discordstatus.com, then try again.",
    );
  }
}
