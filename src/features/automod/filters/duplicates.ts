import { second } from "edgewise";
import type { Limits } from "../presets.ts";
import type { Fingerprint } from "./fingerprint.ts";
import { type History, type Post, takeUnlisted, toMessageRef, type Wave } from "./history.ts";
import type { Hit } from "./types.ts";

/** What the messages in a group have in common: a file or link, a distinctive text, or everyday chat such as "gg". */
type Kind = "payload" | "distinctive" | "everyday";

interface Group {
  readonly key: string;
  readonly kind: Kind;
}

/** The message that is being checked. */
interface Subject {
  readonly post: Post;
  readonly fingerprint: Fingerprint;
  readonly history: History;
  readonly limits: Limits;
}

const manyChannels = 3;
const fewAccounts = 3;
/** Nobody can post links or files in several channels this quickly by hand. */
const sprayPeriod = 15 * second;

/** Returns the groups that a message belongs to, in the form of `Post.groups`. */
export function assignGroups(history: History, { sketch, exact, payloads }: Fingerprint): Post["groups"] {
  const groups = Object.fromEntries(payloads.map((payload) => [`p${payload.key}`, payload.exact]));
  if (sketch.length > 0) groups[history.findTextGroup(sketch, `t${exact}`)] = exact;
  return groups;
}

/** Checks whether a post that was just added to the history is one copy too many, from its author or from a crowd. */
export function findDuplicates(subject: Subject): Pick<Hit, "messages" | "offenderIds" | "wave"> | undefined {
  const { post, fingerprint } = subject;
  const textKind = fingerprint.isDistinctive ? "distinctive" : "everyday";
  const groups = Object.keys(post.groups).map(
    (key): Group => ({ key, kind: key.startsWith("p") ? "payload" : textKind }),
  );
  const repeats = [...findSpray(subject), ...groups.flatMap((group) => findRepeats(subject, group))];
  const sweeps = groups.flatMap((group) => sweepWave(subject, group) ?? []);
  const copies = [...repeats, ...sweeps.flatMap((sweep) => sweep.copies)];
  if (copies.length === 0) return undefined;

  const offenses = [...repeats, ...sweeps.flatMap((sweep) => sweep.offenses)].filter(({ isCharged }) => !isCharged);
  for (const offense of offenses) offense.isCharged = true;
  return {
    messages: takeUnlisted("duplicates", copies).map(toMessageRef),
    offenderIds: [...new Set(offenses.map(({ authorId }) => authorId))],
    wave: sweeps[0]?.id,
  };
}

/** A hijacked account posts in every channel at once, and may vary its files and links each time. */
function findSpray({ post, history, limits }: Subject): Post[] {
  if (!post.hasPayload) return [];
  const posts = history.list(post.authorId, post.at, sprayPeriod).filter(({ hasPayload }) => hasPayload);
  return countChannels(posts) > Math.max(limits.repeatRate.count + 1, manyChannels) ? posts : [];
}

/** Returns the author's copies, if there are too many. */
function findRepeats({ post, fingerprint, history, limits }: Subject, { key, kind }: Group): Post[] {
  const { count, period } = limits.repeatRate;
  const all = history.list(key, post.at, period);
  const own = all.filter(({ authorId }) => authorId === post.authorId);
  if (own.length <= count) return [];

  const channels = countChannels(own);
  const isSpread = channels >= manyChannels;
  const exact = own.filter(({ groups }) => groups[key] === post.groups[key]);
  if (kind === "payload") {
    // Several different pages of one site are normal, unless each goes to another channel.
    if (channels > 2 * count) return own;
    return exact.length > count ? exact : [];
  }
  if (!isSpread && !fingerprint.hasBait && (fingerprint.isCommand || isChant(all))) return [];
  const allowed = kind === "everyday" && !fingerprint.hasBait ? 3 * count : count;
  const isSuspicious = kind === "distinctive" && (isSpread || post.tenure !== "established");
  return exact.length > allowed || own.length > (isSuspicious ? allowed : 3 * allowed) ? own : [];
}

/** If the post is part of a wave, returns the copies to delete, and those of them whose authors are punished. */
function sweepWave(subject: Subject, group: Group): { id: string; copies: Post[]; offenses: Post[] } | undefined {
  const { post, fingerprint, history, limits } = subject;
  const { period } = limits.crowdRate;
  const known = history.waves.get(group.key);
  const ongoing = known && known.until > post.at ? known : undefined;
  // A suspected wave is judged again as it grows.
  const settled = ongoing?.verdict === "suspected" ? undefined : ongoing?.verdict;
  const posts = settled ? [post] : history.list(group.key, post.at, period);
  const verdict = settled ?? judgeCrowd(subject, group, posts) ?? ongoing?.verdict;
  if (!verdict) return undefined;

  // Whoever posted it first may only have been copied.
  const original = settled ? undefined : posts[0];
  const isSwept = (copy: Post): boolean => {
    if (copy.tenure === "established") {
      return group.kind === "distinctive" && fingerprint.hasBait && (copy !== original || verdict === "sleepers");
    }
    return group.kind !== "everyday" || fingerprint.hasBait || copy.tenure === "new-account";
  };
  if (!isSwept(post)) return undefined;

  // A raid often rotates several messages, and they all belong to one incident.
  const id = ongoing?.id ?? [...history.waves.values()].find(({ until }) => until > post.at)?.id ?? post.id;
  history.waves.set(group.key, { id, verdict, until: post.at + period });
  const copies = posts.filter(isSwept);
  const isOffense = ({ tenure }: Post): boolean =>
    tenure === "new-account" || (tenure === "newcomer" && verdict === "spam");
  return { id, copies, offenses: copies.filter((copy) => copy !== original && isOffense(copy)) };
}

/**
 * Tells a raid from a crowd of people who are saying the same thing. A crowd stays in one channel, has nothing to
 * advertise and includes established members. `suspected` could still be a crowd, and `sleepers` joined long ago.
 */
function judgeCrowd(
  { post, fingerprint, limits }: Subject,
  { key, kind }: Group,
  posts: readonly Post[],
): Wave["verdict"] | undefined {
  const { count } = limits.crowdRate;
  if (posts.length <= count) return undefined;
  const byNewcomers = posts.filter(({ tenure }) => tenure !== "established");
  const newcomers = countAuthors(byNewcomers);
  const newAccounts = countAuthors(posts.filter(({ tenure }) => tenure === "new-account"));

  if (!fingerprint.hasBait && isChant(posts)) return undefined;
  if (kind === "payload") {
    if (countAuthors(byNewcomers.filter(({ groups }) => groups[key] === post.groups[key])) > count) {
      return fingerprint.hasBait || newAccounts > count || isScattered(byNewcomers, count) ? "spam" : "suspected";
    }
    return newAccounts > 2 * count || isScattered(byNewcomers, 2 * count) ? "spam" : undefined;
  }
  if (fingerprint.hasBait) {
    if (newcomers > count) return "spam";
    // Raid mode can stop a wave after only a few of its accounts have posted.
    const copiesByNewAccounts = posts.filter(({ tenure }) => tenure === "new-account").length;
    if (kind === "distinctive" && newAccounts >= fewAccounts && copiesByNewAccounts > count) return "spam";
    return kind === "distinctive" && isScattered(posts, count) ? "sleepers" : undefined;
  }
  if (newcomers <= count) return undefined;
  if (kind === "everyday") return newAccounts > 3 * count && isScattered(byNewcomers, 3 * count) ? "spam" : undefined;
  if (isScattered(byNewcomers, 3 * count)) return "spam";
  if (isScattered(byNewcomers, count)) return "suspected";
  return !fingerprint.isCommand && (newAccounts > 2 * count || newcomers > 5 * count) ? "suspected" : undefined;
}

/** Whether established members are joining in, as they do with a cheer or a copypasta. */
function isChant(posts: readonly Post[]): boolean {
  const established = countAuthors(posts.filter(({ tenure }) => tenure === "established"));
  return established >= 3 && established >= countAuthors(posts) / 4;
}

/** Whether more than `count` accounts, and at least half of them, posted outside the busiest channel. */
function isScattered(posts: readonly Post[], count: number): boolean {
  const channels = [...Map.groupBy(posts, ({ channelId }) => channelId).values()];
  if (channels.length < manyChannels) return false;
  const elsewhere = countAuthors(
    channels
      .toSorted((a, b) => b.length - a.length)
      .slice(1)
      .flat(),
  );
  return elsewhere > count && elsewhere >= countAuthors(posts) / 2;
}

function countAuthors(posts: readonly Post[]): number {
  return new Set(posts.map(({ authorId }) => authorId)).size;
}

function countChannels(posts: readonly Post[]): number {
  return new Set(posts.map(({ channelId }) => channelId)).size;
}
