import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type AppContext, ignoreDiscordErrors, UserError } from "edgewise";
import { fetchServers, isAllowedGuild, type ServerName } from "edgewise/http";

const maxPages = 25;

/** Fetches up to 5,000 servers that the bot is in and the operator allows. */
export function listServers(app: AppContext): Promise<ServerName[]> {
  return fetchServers(app, maxPages);
}

export async function isBotInServer({ discord, config }: AppContext, guildId: string): Promise<boolean> {
  if (guildId === config.DISCORD_GUILD_ID) return true;
  if (!isAllowedGuild(config, guildId)) return false;
  return (await ignoreDiscordErrors(discord.guilds.get(guildId), Code.UnknownGuild, Code.MissingAccess)) !== undefined;
}

/** Returns the server for a call without `guild_id`: the home server, or else the only one. */
export async function getDefaultServer(app: AppContext): Promise<string> {
  if (app.config.DISCORD_GUILD_ID) return app.config.DISCORD_GUILD_ID;
  const [only, ...others] = await listServers(app);
  if (!only || others.length > 0) throw new UserError("This bot has no home server. Pass a guild_id from list_guilds.");
  return only.id;
}

/** Formats a line of `list_guilds`. Gateways parse it, so the format must not change. */
export function formatServerLine({ name, id }: ServerName): string {
  return `${name} | ID: ${id}`;
}

export function parseServerLines(text: string): ServerName[] {
  return [...text.matchAll(/^(.*) \| ID: (\d+)$/gm)].map(([, name = "", id = ""]) => ({ id, name }));
}
