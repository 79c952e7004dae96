import { type APIMessage, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { clip } from "../../platform/text/clip.ts";
import type { AppContext } from "../context.ts";
import { localMap } from "../storage/local.ts";
import type { MessageBody } from "./body.ts";

type Caller = Pick<AppContext, "config" | "discord">;

const maxTitleLength = 100;

/** The channels that have turned out to be forums, by ID. A forum can never become another type of channel. */
export const knownForums = localMap<true>("forums");

/** Opens a post and returns its ID, which is also the ID of its first message. */
export async function createForumPost(
  { discord }: Caller,
  forumId: string,
  { data, files }: MessageBody,
  title: string | undefined,
): Promise<string> {
  const post = { name: buildTitle(title, data), message: { ...data, files } };
  const created = await ignoreDiscordErrors(
    discord.channels.createForumThread(forumId, post),
    Code.TagRequiredToCreateAForumPostInThisChannel,
  );
  if (created) return created.id;

  // A post under the forum's first tag, which staff can change, is better than no post.
  const forum = await discord.channels.get(forumId);
  const tags = "available_tags" in forum ? forum.available_tags : [];
  const tag = tags.find(({ moderated }) => !moderated) ?? tags[0];
  return (await discord.channels.createForumThread(forumId, { ...post, applied_tags: tag && [tag.id] })).id;
}

/** The first messages of the posts that the bot opened in a forum after the given ID, except those to skip. */
export async function fetchOwnForumPosts(
  { config, discord }: Caller,
  forumId: string,
  { after, skip }: { readonly after: string; readonly skip: ReadonlySet<unknown> },
): Promise<APIMessage[]> {
  const forum = await discord.channels.get(forumId);
  if (!("guild_id" in forum) || !forum.guild_id) return [];
  const { threads } = await discord.guilds.getActiveThreads(forum.guild_id);
  const candidates = threads
    .filter((thread) => "parent_id" in thread && thread.parent_id === forumId)
    .filter((thread) => "owner_id" in thread && thread.owner_id === config.DISCORD_APPLICATION_ID)
    .filter(({ id }) => BigInt(id) > BigInt(after) && !skip.has(id));
  const messages = await Promise.all(
    candidates.map(({ id }) =>
      ignoreDiscordErrors(discord.channels.getMessage(id, id), Code.UnknownMessage, Code.MissingAccess),
    ),
  );
  return messages.filter((message) => message !== undefined);
}

/** The given title, or else the first line that has words in it. Discord shows no formatting or mentions in a title. */
function buildTitle(title: string | undefined, { content, embeds }: MessageBody["data"]): string {
  const [embed] = embeds ?? [];
  const lines = [embed?.title, embed?.author?.name, content, embed?.description].flatMap(
    (text) => text?.split("\n") ?? [],
  );
  const name = [title ?? "", ...lines.map(stripMarkup)]
    .map((line) => line.replace(/\s+/g, " ").trim())
    .find((line) => /[\p{L}\p{N}]/u.test(line));
  return clip(name ?? new Date().toISOString().slice(0, 10), maxTitleLength);
}

function stripMarkup(line: string): string {
  return line
    .replace(/^(#{1,3}|-#|>) /, "")
    .replace(/\\(\W|_)|<(?:@[!&]?|#|t:|a?:\w+:)\d+(?::\w)?>|[*_~`|]/g, (_markup, escaped: string = "") => escaped);
}
