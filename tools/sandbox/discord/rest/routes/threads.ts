import { ChannelFlags, ChannelType } from "discord-api-types/v10";
import * as z from "zod";
import { compose } from "../../rules/message.ts";
import { id, int, text } from "../../rules/parse.ts";
import { invalid, refuse } from "../../world/errors.ts";
import type { Thread } from "../../world/thread.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";
import { readDraft } from "./messages.ts";

const changes = z
  .object({ name: z.string(), archived: z.boolean(), locked: z.boolean(), rate_limit_per_user: int(0, 21_600) })
  .partial();

/** `PATCH /channels/:channel` for a thread. Any member who can send messages there can unarchive it. */
export function editThread(call: Call, thread: Thread): Thread {
  const { name, rate_limit_per_user: slowmode, ...state } = call.body(changes);
  const onlyReopens = state.archived === false && [name, slowmode, state.locked].every((one) => one === undefined);
  const mayReopen = thread.members.has(call.guild.bot.id) && call.can(thread.sending) && !thread.locked;
  if (!onlyReopens || !mayReopen) call.need("ManageThreads");
  if (thread.archived && state.archived !== false) refuse("threadArchived");
  call.actions.editThread(thread, { name, slowmode, ...state });
  return thread;
}

const forumPost = z.object({
  name: text(1, 100),
  message: z.looseObject({}),
  applied_tags: z.array(id).max(5).default([]),
});

const archivePage = z.object({
  before: z.iso.datetime({ offset: true }).optional(),
  limit: z.coerce.number().int().min(2).max(100).default(50),
});

function createForumPost(call: Call): object {
  const { channel, guild, world } = call;
  if (!channel.holdsOnlyThreads) refuse("wrongChannelType");
  const { name, message, applied_tags: tags } = call.body(forumPost);
  const draft = readDraft(call, { body: message, files: call.payload.files });
  const body = { ...compose(world, draft), allowedMentions: draft.allowed_mentions ?? undefined };
  call.need("SendMessages");
  if (tags.length === 0 && (channel.settings.flags ?? 0) & ChannelFlags.RequireTag) refuse("tagRequired");
  for (const tagId of tags) {
    const tag =
      channel.settings.available_tags?.find(({ id }) => id === tagId) ?? invalid("applied_tags", "Unknown tag");
    if (tag.moderated) call.need("ManageThreads");
  }
  const thread = guild.addThread(channel, name, { by: guild.bot, message: body, tags });
  return { ...thread.toJSON(), message: thread.messages[0] };
}

function listArchived(call: Call): object {
  const { channel, guild } = call;
  const { before, limit } = call.query(archivePage);
  if (channel.isThread() || channel.isVoice || channel.type === ChannelType.GuildCategory) refuse("wrongChannelType");
  if (!call.can("ReadMessageHistory")) refuse("missingAccess");
  const threads = guild.threads
    .filter(({ parent, archived, type }) => parent === channel && archived && type !== ChannelType.PrivateThread)
    .filter(({ archiveChangedAt }) => before === undefined || archiveChangedAt < new Date(before))
    .sort((a, b) => Number(b.archiveChangedAt) - Number(a.archiveChangedAt));
  return { threads: threads.slice(0, limit), members: [], has_more: threads.length > limit };
}

export const threadRoutes: Route[] = [
  route("POST /channels/:channel/threads", createForumPost, { limit: 50, seconds: 300 }),
  route("GET /channels/:channel/threads/archived/public", listArchived),
  route("GET /guilds/:guild/threads/active", ({ guild }) => ({
    threads: guild.activeThreads.toReversed(),
    members: [],
    has_more: false,
  })),
  route("GET /channels/:channel/thread-members/:user", ({ channel, user }) => {
    if (!channel.isThread()) return refuse("wrongChannelType");
    const joinedAt = channel.members.get(user.id) ?? refuse("unknownMember");
    return { id: channel.id, user_id: user.id, join_timestamp: joinedAt.toISOString(), flags: 0 };
  }),
];
