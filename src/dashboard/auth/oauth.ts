import { type AppContext, displayName, snowflake, UserError } from "edgewise";
import { type ExternalResponse, fetchExternal, fetchServers } from "edgewise/http";
import { findMissingPermissions, permissionBits, userSchema } from "edgewise/members";
import * as z from "zod";
import type { Session } from "../scope.ts";
import { dashboardVariables } from "../variables.ts";

/**
 * The server picker makes three calls per server, and the Free plan allows 50 per request. Servers that are not listed
 * can still be opened by URL.
 */
const maxListedServers = 15;
const maxPages = 15;

const grant = z.object({ access_token: z.string() });
const ownServers = z.array(z.object({ id: snowflake, owner: z.boolean(), permissions: permissionBits }));

export function getRedirectUri(requestUrl: string): string {
  return new URL("/dashboard/callback", requestUrl).href;
}

export function buildConsentUrl({ config }: AppContext, redirectUri: string, state: string): string {
  const query = new URLSearchParams({
    client_id: config.DISCORD_APPLICATION_ID,
    response_type: "code",
    scope: "identify guilds",
    redirect_uri: redirectUri,
    state,
  });
  return `${dashboardVariables.read(config).DISCORD_WEB_BASE}/oauth2/authorize?${query}`;
}

/** Fetches the user who logged in, and the servers that they share with the bot. Their access token is not kept. */
export async function createSession(ctx: AppContext, code: string, redirectUri: string): Promise<Session> {
  const authorization = `Bearer ${await exchangeCode(ctx, code, redirectUri)}`;
  const read = async <T>(path: string, schema: z.ZodType<T>): Promise<T> =>
    (await callDiscord(ctx, path, { authorization })).expectSuccess().json(schema);
  const [user, servers, joined] = await Promise.all([
    read("/users/@me", userSchema),
    read("/users/@me/guilds", ownServers),
    fetchServers(ctx, maxPages),
  ]);
  const manages = ({ owner, permissions }: (typeof servers)[number]): boolean =>
    owner || findMissingPermissions(BigInt(permissions), ["ManageGuild"]).length === 0;
  // Discord's list doesn't show roles, so they may be staff in any of the others.
  const guildIds = servers
    .toSorted((a, b) => Number(manages(b)) - Number(manages(a)))
    .map(({ id }) => id)
    .filter((id) => joined.some((server) => server.id === id))
    .slice(0, maxListedServers);
  return { userId: user.id, name: displayName(user), csrf: crypto.randomUUID(), guildIds };
}

async function exchangeCode(ctx: AppContext, code: string, redirectUri: string): Promise<string> {
  const client_id = ctx.config.DISCORD_APPLICATION_ID;
  const client_secret = dashboardVariables.read(ctx.config).DISCORD_CLIENT_SECRET ?? "";
  const form = { client_id, client_secret, grant_type: "authorization_code", code, redirect_uri: redirectUri };
  const headers = { "Content-Type": "application/x-www-form-urlencoded" };
  const response = await callDiscord(ctx, "/oauth2/token", headers, String(new URLSearchParams(form)));
  if (response.status === 400) throw new UserError("That login has expired or was already used. Please log in again.");
  if (response.status === 401) {
    ctx.log.warn("Discord rejected DISCORD_CLIENT_SECRET");
    throw new UserError(
      "Discord rejected the bot's client secret. Ask whoever hosts this bot to check `DISCORD_CLIENT_SECRET`.",
    );
  }
  return response.expectSuccess().json(grant).access_token;
}

/** Bypasses the bot's Discord client, which could retry a code exchange that works only once. */
function callDiscord(
  { config }: AppContext,
  path: string,
  headers: Record<string, string>,
  body?: string,
): Promise<ExternalResponse> {
  return fetchExternal(`${config.DISCORD_API_BASE}/v10${path}`, {
    service: "Discord",
    method: body === undefined ? "GET" : "POST",
    headers: { ...headers, "User-Agent": "DiscordBot (Edgewise, 1)" },
    body,
  });
}
