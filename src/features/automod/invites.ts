import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type GuildContext, hour, ignoreDiscordErrors, localMap } from "edgewise";

/** Whether an invite leads somewhere else, by code. A vanity code can change hands, so entries expire. */
const foreignInvites = localMap<boolean>("automod.invites", { lifetime: 6 * hour });

/** Returns `undefined` if the invite hasn't been looked up lately. */
export function peekForeignInvite(ctx: GuildContext, code: string): boolean | undefined {
  return foreignInvites.get(ctx, code);
}

/** Whether the invite is anything but a working invite to this server. */
export async function isForeignInvite(ctx: GuildContext, code: string): Promise<boolean> {
  const known = peekForeignInvite(ctx, code);
  if (known !== undefined) return known;
  const invite = await ignoreDiscordErrors(ctx.discord.invites.get(code), Code.UnknownInvite);
  const isForeign = invite?.guild?.id !== ctx.guildId;
  foreignInvites.set(ctx, code, isForeign);
  return isForeign;
}
