import { day, minute, second } from "edgewise";
import { snowflakeAt } from "edgewise/messages";
import type { ScannedFile, ScannedMessage } from "../../../../src/features/automod/filters/index.ts";
import { times } from "../../benchmark.ts";

export interface Author {
  readonly id: string;
  readonly joinedAt: number;
}

/** Text, or the parts of a message. */
export type Content = string | Partial<ScannedMessage>;

interface Timing {
  /** In seconds. */
  readonly over: number;
  readonly channels?: number;
  /** How many messages each author sends. */
  readonly each?: number;
}

export const start = Date.UTC(2026, 5, 1);

let serial = 0;
let seed = 1;

/** A repeatable random number from 0 up to `limit`. */
export function random(limit: number): number {
  seed = (seed * 48_271) % 2_147_483_647;
  return Math.floor((seed / 2_147_483_647) * limit);
}

export function reseed(value: number): void {
  seed = value;
}

export const pick = (...texts: string[]): string => texts[random(texts.length)] ?? "";
export const noise = (length = 8): string => times(length, () => String.fromCharCode(97 + random(26))).join("");
export const photo = (size = 200_000 + random(3e6)): ScannedFile => ({
  filename: `${noise()}.png`,
  size,
  width: 1920,
  height: 1080,
});

const createId = (at: number): string => String(BigInt(snowflakeAt(at)) + BigInt(++serial));

function createAuthors(count: number, accountAge: number, timeInServer: number): Author[] {
  return times(count, () => ({ id: createId(start - accountAge), joinedAt: start - timeInServer }));
}

export const regulars = (count: number): Author[] => createAuthors(count, 900 * day, 200 * day);
/** They have just joined, but have used Discord for years. */
export const newcomers = (count: number): Author[] => createAuthors(count, 900 * day, 2 * minute);
export const newAccounts = (count: number): Author[] => createAuthors(count, day, 2 * minute);

export function say(author: Author, seconds: number, content: Content, channel = 0): ScannedMessage {
  const at = start + Math.round(seconds * second);
  const parts = typeof content === "string" ? { text: content } : content;
  const text = parts.text ?? "";
  return {
    id: createId(at),
    channelId: `channel-${channel}`,
    authorId: author.id,
    joinedAt: author.joinedAt,
    at,
    isEdit: false,
    text,
    attachments: [],
    mentionedUserIds: [...text.matchAll(/<@(\d+)>/g)].map(([, id = ""]) => id),
    mentionedRoleIds: [],
    mentionsEveryone: false,
    ...parts,
  };
}

/** Each author posts at random times, in random channels. */
export function crowd(
  authors: readonly Author[],
  { over, channels = 1, each = 1 }: Timing,
  write: (index: number) => Content,
): ScannedMessage[] {
  return authors.flatMap((author, index) =>
    times(each, () => say(author, random(over * second) / second, write(index), random(channels))),
  );
}

/** One author posts at a steady pace, and moves to the next channel each time. */
export function solo(
  authors: readonly Author[],
  { over, channels = 1, each = 1 }: Timing,
  write: (index: number) => Content,
): ScannedMessage[] {
  return authors.flatMap((author) =>
    times(each, (index) => say(author, (index * over) / each, write(index), index % channels)),
  );
}

export const pings = (count: number): string =>
  regulars(count)
    .map(({ id }) => `<@${id}>`)
    .join(" ");

/** By name. Call `reseed` first to get the same messages each time. */
export type Scenarios = Readonly<Record<string, () => ScannedMessage[]>>;
