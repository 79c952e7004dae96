import { ChannelType } from "discord-api-types/v10";
import {
  type GuildContext,
  type Member,
  type Message,
  mention,
  type Permission,
  plainLine,
  sendDirectMessage,
  tryOrLog,
  UserError,
} from "edgewise";
import { computePermissions, findMissingPermissions, type RoleHierarchy } from "edgewise/members";
import { sendWithFallback } from "edgewise/messages";
import { getLogChannel } from "../moderation/index.ts";
import { antiNukeSettings } from "./settings.ts";

const maxFallbackChannels = 3;

/** Sends the owner a DM, and pings them in a channel. It throws if neither arrived. */
export async function alertOwner(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  alert: Message,
  once: string,
): Promise<void> {
  const { owner_id: ownerId, name } = hierarchy.server;
  const post = { ...alert, content: mention.user(ownerId), ping: { users: [ownerId] } };
  const postInFirst = async (channelIds: readonly (string | undefined)[]): Promise<boolean> => {
    for (const channelId of new Set(channelIds)) {
      if (channelId && (await tryOrLog(ctx, sendWithFallback(ctx, channelId, post, { once })))) return true;
    }
    return false;
  };
  // Buttons work only in a server.
  const content = ctx.t("This happened in **{server}**. Use `/antinuke` there to review it.", {
    server: plainLine(name),
  });
  const arrivals = await Promise.all([
    tryOrLog(ctx, sendDirectMessage(ctx, ownerId, { content, embeds: alert.embeds }, { once, priority: "notice" })),
    postInFirst([ctx.settings.get(antiNukeSettings).alertChannel, getLogChannel(ctx)]),
  ]);
  if (arrivals.includes(true) || (await postInFirst(await listFallbackChannels(ctx, hierarchy)))) return;
  throw new UserError("I can't send the server owner a DM or post in any channel.");
}

/** The text channels that the bot can post in, starting with those that the fewest roles can see. */
async function listFallbackChannels(ctx: GuildContext, { server, bot }: RoleHierarchy): Promise<string[]> {
  const channels = await ctx.discord.guilds.getChannels(ctx.guildId);
  return channels
    .filter(({ type }) => type === ChannelType.GuildText)
    .flatMap(({ id, permission_overwrites: overwrites }) => {
      const can = (user: Pick<Member, "id" | "member">, permission: Permission): boolean =>
        findMissingPermissions(computePermissions(server, user, overwrites), ["ViewChannel", permission]).length === 0;
      const readers = server.roles.filter((role) => can({ id: "", member: { roles: [role.id] } }, "ViewChannel"));
      return can(bot, "SendMessages") ? [{ id, audience: readers.length }] : [];
    })
    .sort((a, b) => a.audience - b.audience)
    .slice(0, maxFallbackChannels)
    .map(({ id }) => id);
}
