import { type APIChannel, ChannelType } from "discord-api-types/v10";
import * as z from "zod";
import { type GuildContext, UserError } from "../../../framework/index.ts";
import { formatLines, serverTool } from "../tool.ts";
import { requireChannel } from "./lookup.ts";
import { id } from "./parameters.ts";

const archivePageSize = 100;
const parentTypes = [
  ChannelType.GuildText,
  ChannelType.GuildAnnouncement,
  ChannelType.GuildForum,
  ChannelType.GuildMedia,
];

interface ThreadData {
  readonly id: string;
  readonly name: string;
  readonly parent_id: string | null;
  readonly owner_id: string | null;
  readonly private: boolean;
  readonly locked: boolean;
  readonly archived_at: string | null;
}

export const listThreads = serverTool({
  name: "list_threads",
  description: "List active threads and forum posts. With channel_id, that channel's, and its archived public ones too",
  effect: "reads",
  input: {
    channel_id: id("Only those in this channel or forum").optional(),
    archived_before: z.iso
      .datetime({ offset: true })
      .optional()
      .describe("For the next page of a channel's archived threads: the next_archived_before of the last result"),
  },
  async run(ctx, { channel_id, archived_before }) {
    if (archived_before && !channel_id) throw new UserError("archived_before needs a channel_id.");
    const archive = channel_id ? await fetchArchive(ctx, channel_id, archived_before) : undefined;
    const active = archived_before ? [] : (await ctx.discord.guilds.getActiveThreads(ctx.guildId)).threads;
    const threads = [...active, ...(archive?.threads ?? [])]
      .flatMap(toThreadData)
      .filter(({ parent_id }) => channel_id === undefined || parent_id === channel_id);
    const next = (archive?.has_more && threads.at(-1)?.archived_at) || undefined;
    const more = next ? `\nThere are more. Continue with archived_before=${next}.` : "";
    return {
      text: formatLines(threads, formatThread, "No threads.") + more,
      data: { threads, next_archived_before: next },
    };
  },
});

async function fetchArchive(
  ctx: GuildContext,
  channelId: string,
  before: string | undefined,
): Promise<{ threads: APIChannel[]; has_more: boolean }> {
  if (!parentTypes.includes((await requireChannel(ctx, channelId)).type)) {
    throw new UserError("{id} can't have threads. Give a text channel or a forum.", { id: channelId });
  }
  return ctx.discord.channels.getArchivedThreads(channelId, "public", { limit: archivePageSize, before });
}

function toThreadData(thread: APIChannel): ThreadData[] {
  if (!("thread_metadata" in thread) || !thread.thread_metadata) return [];
  const { archived, archive_timestamp, locked = false } = thread.thread_metadata;
  return [
    {
      id: thread.id,
      name: thread.name,
      parent_id: thread.parent_id ?? null,
      owner_id: thread.owner_id ?? null,
      private: thread.type === ChannelType.PrivateThread,
      locked,
      archived_at: archived ? archive_timestamp : null,
    },
  ];
}

function formatThread({ id, name, parent_id, locked, archived_at, ...thread }: ThreadData): string {
  const states = [thread.private && "private", locked && "locked", archived_at && "archived"].filter(Boolean);
  return [name, `ID: ${id}`, `in channel ${parent_id}`, ...states].join(" | ");
}
