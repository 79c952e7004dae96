import type { APIEmbed, APIMessage } from "discord-api-types/v10";
import { DiscordError } from "../../platform/discord/errors.ts";
import { hashText } from "../../platform/text/hash.ts";
import type { GuildContext } from "../context.ts";
import { snowflakeAt } from "../entities.ts";
import { localMap } from "../storage/local.ts";
import { day, second } from "../text/duration.ts";
import { fetchOwnForumPosts, knownForums } from "./forum.ts";

export type Sender = Pick<GuildContext, "config" | "discord" | "storage"> & Partial<Pick<GuildContext, "log">>;

interface Content {
  readonly content?: string | null;
  readonly embeds?: readonly APIEmbed[] | null;
}

interface Post extends Content {
  readonly channelId: string;
  readonly nonce: string;
}

/** A post that Discord has not confirmed. A hash of its text is stored, because a retry's text may differ. */
interface Attempt {
  readonly at: number;
  readonly digest: string;
}

const clockSkew = 10 * second;

/** By nonce: the message's ID, or the last unconfirmed attempt. Entries outlast a job's day of retries. */
const posts = localMap<string | Attempt>("posts", { lifetime: 2 * day });

/** Calls `create` unless an earlier call has made this post, and returns the message's ID. */
export async function postOnce(ctx: Sender, post: Post, create: () => Promise<string>): Promise<string> {
  const id = (await findEarlierPost(ctx, post)) ?? (await tryPost(ctx, post, create));
  posts.set(ctx, post.nonce, id);
  return id;
}

/**
 * The message's ID, if it was posted. Discord remembers a nonce for only a few minutes and omits it from a channel's
 * history, so an unconfirmed post is searched for by its text.
 */
export async function findEarlierPost(ctx: Sender, { channelId, nonce }: Post): Promise<string | undefined> {
  const known = posts.get(ctx, nonce);
  return typeof known === "object" ? (await findPost(ctx, channelId, known))?.id : known;
}

async function tryPost(ctx: Sender, post: Post, create: () => Promise<string>): Promise<string> {
  posts.set(ctx, post.nonce, { at: Date.now(), digest: await hashContent(post) });
  try {
    return await create();
  } catch (error) {
    if (error instanceof DiscordError && !error.uncertain) posts.delete(ctx, post.nonce);
    throw error;
  }
}

/** Without Read Message History the list is empty, and a second post is better than none. */
async function findPost(ctx: Sender, channelId: string, { at, digest }: Attempt): Promise<APIMessage | undefined> {
  const after = snowflakeAt(at - clockSkew);
  // Messages that belong to another nonce are skipped, since they may have the same text.
  const findAccountedFor = (): Set<unknown> => new Set(posts.entries(ctx).map(([, known]) => known));
  const messages = knownForums.get(ctx, channelId)
    ? await fetchOwnForumPosts(ctx, channelId, { after, skip: findAccountedFor() })
    : await ctx.discord.channels.getMessages(channelId, { after, limit: 100 });
  const accountedFor = findAccountedFor();
  for (const message of messages) {
    const isOwnPost = message.author.id === ctx.config.DISCORD_APPLICATION_ID && message.webhook_id === undefined;
    if (isOwnPost && !accountedFor.has(message.id) && (await hashContent(message)) === digest) return message;
  }
  return undefined;
}

/** Discord trims text, and adds embeds of its own for links. */
function hashContent({ content, embeds }: Content): Promise<string> {
  const own = (embeds ?? []).filter(({ type = "rich" }) => type === "rich");
  const texts = own.flatMap(({ title, description, fields = [], footer }) => [
    title,
    description,
    ...fields.map(({ value }) => value),
    footer?.text,
  ]);
  return hashText([content, ...texts].join("").replace(/\s/g, ""));
}
