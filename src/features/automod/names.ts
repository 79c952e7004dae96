import { day, displayName, type GuildContext, localMap, type Person, reportFailure } from "edgewise";
import { isDiscordBlock, isTransient } from "edgewise/errors";

/**
 * The name that was last dealt with, by user ID. Discord sends the name with every change to a member, including the
 * timeout that automod gives them for it, so it must not count twice.
 */
export const handledNames = localMap<{ name: string; isWatched: boolean }>("automod.names", { lifetime: 90 * day });

function getReplacement({ t }: GuildContext): string {
  return t("Renamed member");
}

/** Returns the problem if Discord refuses, since the rest of the action can still go ahead. */
export async function replaceName(ctx: GuildContext, userId: string, reason: string): Promise<string | undefined> {
  try {
    await ctx.discord.guilds.editMember(ctx.guildId, userId, { nick: getReplacement(ctx) }, { reason });
    return undefined;
  } catch (error) {
    if (isTransient(error) || isDiscordBlock(error)) throw error;
    return ctx.t("I couldn't change their nickname. {problem}", { problem: reportFailure(ctx, error) });
  }
}

/** Puts the earlier nickname back and stops the filter from matching it again, unless they have chosen another. */
export async function restoreName(
  ctx: GuildContext,
  target: Person,
  { shown, nick }: { readonly shown: string; readonly nick: string | null },
  reason: string,
): Promise<void> {
  if (displayName(target) !== getReplacement(ctx)) return;
  handledNames.set(ctx, target.id, { name: shown, isWatched: false });
  await ctx.discord.guilds.editMember(ctx.guildId, target.id, { nick }, { reason });
}
