import type { AppContext } from "edgewise";
import { type ExternalResponse, fetchExternal, UpstreamError } from "edgewise/http";
import * as z from "zod";
import { minecraftVariables } from "./variables.ts";

// The client for the Minecraft server's plugin, which owns the codes, the linked accounts and the donator list.

type PluginContext = Pick<AppContext, "config">;

const service = "The Minecraft server";
/** Enough for about 300,000 donators. */
const maxBytes = 16 * 1024 * 1024;

export const discordId = z
  .string()
  .trim()
  .regex(/^[1-9]\d{16,19}$/);

const verifyResponse = z.object({ success: z.boolean(), username: z.string().nullish(), error: z.string().nullish() });
type VerifyResponse = z.output<typeof verifyResponse>;

// One malformed entry rejects the whole list, because skipping it would cost that donator their role.
const donatorList = z.object({
  donators: z.array(z.object({ discord_id: z.string().nullable(), tier: z.string() })),
});

export interface Donator {
  readonly userId: string;
  readonly tier: string;
}

/** A well-formed response is accepted with any HTTP status. */
export async function redeemCode(ctx: PluginContext, code: string, userId: string): Promise<VerifyResponse> {
  const response = await callPlugin(ctx, "/api/verify", { code, discord_id: userId });
  try {
    return response.json(verifyResponse);
  } catch {
    throw new UpstreamError(service, response.status < 300 ? "bad-content" : "bad-status", response.status);
  }
}

/** Skips donators who have no valid Discord ID. */
export async function fetchDonators(ctx: PluginContext): Promise<Donator[]> {
  const { donators } = (await callPlugin(ctx, "/api/donators")).expectSuccess().json(donatorList);
  return donators.flatMap(({ discord_id, tier }) => {
    const userId = discordId.safeParse(discord_id).data;
    return userId ? [{ userId, tier }] : [];
  });
}

export async function banPlayer(ctx: PluginContext, uuid: string, reason: string): Promise<void> {
  (await callPlugin(ctx, "/api/ban", { uuid, reason })).expectSuccess();
}

function callPlugin({ config }: PluginContext, path: string, body?: object): Promise<ExternalResponse> {
  const { MC_VERIFY_URL, MC_VERIFY_SECRET } = minecraftVariables.read(config);
  return fetchExternal(`${MC_VERIFY_URL}${path}`, {
    service,
    maxBytes,
    method: body ? "POST" : "GET",
    headers: {
      Authorization: `Bearer ${MC_VERIFY_SECRET}`,
      ...(body && { "Content-Type": "application/json" }),
    },
    body: body && JSON.stringify(body),
  });
}
