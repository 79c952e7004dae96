import { type APIChannel, type APIThreadChannel, ChannelType } from "discord-api-types/v10";
import { type GuildContext, UserError } from "edgewise";
import { isThread } from "edgewise/messages";
import * as z from "zod";
import { resultFormat, withNextPage } from "../results.ts";
import { serverTool } from "../tool.ts";
import { requireChannel } from "./lookup.ts";
import { id } from "./parameters.ts";

const archivePageSize = 100;
const parentTypes = [
  ChannelType.GuildText,
  ChannelType.GuildAnnouncement,
  ChannelType.GuildForum,
  ChannelType.GuildMedia,
];

const results = resultFormat(
  "thread",
  ({ id, name, type, parent_id, owner_id, thread_metadata: metadata }: APIThreadChannel) => ({
    id,
    name,
    parent_id: parent_id ?? null,
    owner_id: owner_id ?? null,
    private: type === ChannelType.PrivateThread,
    locked: metadata?.locked ?? false,
    archived_at: metadata?.archived ? metadata.archive_timestamp : null,
  }),
  ({ id, name, parent_id, private: isPrivate, locked, archived_at }) => [
    name,
    `ID: ${id}`,
    `in channel ${parent_id}`,
    isPrivate && "private",
    locked && "locked",
    archived_at && "archived",
  ],
);

export const listThreads = serverTool({
  name: "list_threads",
  description: "List active threads and forum posts. Pass channel_id to include a channel's archived public ones",
  effect: "reads",
  input: {
    channel_id: id("Only return threads in the channel or forum with this ID").optional(),
    archived_before: z.iso
      .datetime({ offset: true })
      .optional()
      .describe("To get the next page of archived threads, pass next_archived_before from the previous result"),
  },
  async run(ctx, { channel_id, archived_before }) {
    if (archived_before && !channel_id) throw new UserError("To use archived_before, also pass a channel_id.");
    const archive = channel_id ? await fetchArchive(ctx, channel_id, archived_before) : undefined;
    const active = archived_before ? [] : (await ctx.discord.guilds.getActiveThreads(ctx.guildId)).threads;
    const threads = [...active, ...(archive?.threads ?? [])]
      .filter((channel): channel is APIThreadChannel => isThread(channel))
      .filter(({ parent_id }) => channel_id === undefined || parent_id === channel_id);
    const next = archive?.has_more ? threads.at(-1)?.thread_metadata?.archive_timestamp : undefined;
    return withNextPage(results.list(threads), "archived_before", next);
  },
});

async function fetchArchive(
  ctx: GuildContext,
  channelId: string,
  before: string | undefined,
): Promise<{ threads: APIChannel[]; has_more: boolean }> {
  if (!parentTypes.includes((await requireChannel(ctx, channelId)).type)) {
    throw new UserError("{id} can't have threads. Use a text channel or a forum.", { id: channelId });
  }
  return ctx.discord.channels.getArchivedThreads(channelId, "public", { limit: archivePageSize, before });
}
