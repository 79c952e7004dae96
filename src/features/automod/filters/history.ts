import * as z from "zod";
import { areSimilar } from "./fingerprint.ts";
import { type FilterId, filterIds, type MessageRef } from "./types.ts";

const postSchema = z.object({
  id: z.string(),
  channelId: z.string(),
  authorId: z.string(),
  at: z.number(),
  /** How much it counts toward the message rate. */
  weight: z.number(),
  /** A `newcomer` joined the server recently. A `new-account` is a newcomer whose account is new too. */
  tenure: z.enum(["established", "newcomer", "new-account"]),
  /** Hashes of the members and roles that it mentions. */
  mentions: z.array(z.number()),
  /** The groups of similar messages that it belongs to. In each, exact copies have the same number. */
  groups: z.record(z.string(), z.number()),
  hasPayload: z.boolean(),
  /** Whether a hit for duplicates has already named its author as an offender because of it. */
  isCharged: z.boolean(),
  /** The filters whose hits have already listed it. */
  listedBy: z.array(z.enum(filterIds)),
});

/** A recent message, without its text. */
export type Post = z.output<typeof postSchema>;

const waveSchema = z.object({ id: z.string(), until: z.number(), verdict: z.enum(["spam", "suspected", "sleepers"]) });

/** Several accounts posting the same thing. */
export type Wave = z.output<typeof waveSchema>;

const savedSchema = z
  .object({
    posts: z.array(postSchema),
    sketches: z.array(z.tuple([z.string(), z.array(z.number())])),
    waves: z.array(z.tuple([z.string(), waveSchema])),
  })
  .catch({ posts: [], sketches: [], waves: [] });

const maxPosts = 5_000;
const maxPerList = 600;
const maxSketches = 200;
/** Saved posts matter when the object restarts, which usually means that chat is slow. */
const maxSavedPosts = 100;

/** The server's recent messages, by author and by what they say. It forgets the oldest, so its size is bounded. */
export class History {
  readonly #lifetime: number;
  readonly #posts: Post[] = [];
  /** By author ID or group, oldest first. */
  readonly #lists = new Map<string, Post[]>();
  /** The first message of each group of similar texts, with the most recently used last. */
  readonly #sketches: Map<string, readonly number[]>;
  /** By group. */
  readonly waves: Map<string, Wave>;

  constructor(lifetime: number, saved: unknown) {
    const { posts, sketches, waves } = savedSchema.parse(saved ?? { posts: [], sketches: [], waves: [] });
    this.#lifetime = lifetime;
    this.#sketches = new Map(sketches);
    this.waves = new Map(waves);
    for (const post of posts) this.add(post);
  }

  /** Returns the group for a text: that of a similar recent one, or else `newGroup`. */
  findTextGroup(sketch: readonly number[], newGroup: string): string {
    for (const [group, first] of this.#sketches) {
      if (!areSimilar(sketch, first)) continue;
      this.#sketches.delete(group);
      this.#sketches.set(group, first);
      return group;
    }
    this.#sketches.set(newGroup, sketch);
    const [oldest = ""] = this.#sketches.keys();
    if (this.#sketches.size > maxSketches) this.#sketches.delete(oldest);
    return newGroup;
  }

  /** An edited or redelivered message replaces its earlier version in each list, so it never counts twice. */
  add(post: Post): void {
    this.#posts.push(post);
    for (const key of listKeys(post)) {
      const list = this.#lists.get(key) ?? [];
      const earlier = list.findIndex(({ id }) => id === post.id);
      if (earlier === -1) list.push(post);
      else if (key !== post.authorId || post.weight > 0) list[earlier] = post;
      if (list.length > maxPerList) list.shift();
      this.#lists.set(key, list);
    }
    for (let oldest = this.#posts[0]; oldest; oldest = this.#posts[0]) {
      if (this.#posts.length <= maxPosts && oldest.at > post.at - this.#lifetime) break;
      this.#posts.shift();
      this.#forget(oldest);
    }
  }

  /** The posts of an author or a group within `period` of a time. Messages can arrive slightly out of order. */
  list(key: string, at: number, period: number): Post[] {
    return this.#lists.get(key)?.filter((post) => Math.abs(at - post.at) < period) ?? [];
  }

  save(): z.input<typeof savedSchema> {
    const posts = this.#posts.slice(-maxSavedPosts);
    const groups = new Set(posts.flatMap((post) => Object.keys(post.groups)));
    const pick = <T>(map: ReadonlyMap<string, T>): [string, T][] => [...map].filter(([group]) => groups.has(group));
    return {
      posts,
      sketches: pick(this.#sketches).map(([group, sketch]) => [group, [...sketch]]),
      waves: pick(this.waves),
    };
  }

  #forget(post: Post): void {
    for (const key of listKeys(post)) {
      const list = this.#lists.get(key) ?? [];
      const index = list.indexOf(post);
      if (index !== -1) list.splice(index, 1);
      if (list.length > 0) continue;
      this.#lists.delete(key);
      this.#sketches.delete(key);
      this.waves.delete(key);
    }
  }
}

function listKeys(post: Post): string[] {
  return [post.authorId, ...Object.keys(post.groups)];
}

/** Returns the posts that the filter hasn't listed in a hit yet, and marks them as listed. */
export function takeUnlisted(filter: FilterId, posts: readonly Post[]): Post[] {
  const unlisted = [...new Set(posts)].filter(({ listedBy }) => !listedBy.includes(filter));
  for (const post of unlisted) post.listedBy.push(filter);
  return unlisted;
}

export function toMessageRef({ id, channelId, authorId }: MessageRef): MessageRef {
  return { id, channelId, authorId };
}
