import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";

/**
 * The saved role to ping, or `null` if it has been deleted and would show as "@deleted-role".
 * If the lookup fails, the role is kept, so that this check never holds back a post.
 */
export async function findRoleToPing(ctx: GuildContext, roleId: string | null): Promise<string | null> {
  if (roleId === null) return null;
  try {
    const { roles } = await ctx.discord.guilds.get(ctx.guildId);
    return roles.some(({ id }) => id === roleId) ? roleId : null;
  } catch (error) {
    reportFailure(ctx, error);
    return roleId;
  }
}
