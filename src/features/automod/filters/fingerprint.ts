import type { SearchableText } from "edgewise/text";
import type { LinkPolicy } from "./link-policy.ts";
import { type Link, toInvite } from "./links.ts";
import { foldLookalikes } from "./lookalikes.ts";
import type { ScannedMessage } from "./types.ts";

/** What the duplicate filter remembers of a message. It is made of hashes, so it contains no text. */
export interface Fingerprint {
  /** A sample of the message's words, which is similar for similar messages. It is empty for a short caption. */
  readonly sketch: readonly number[];
  /** The same only for exact copies. */
  readonly exact: number;
  /** Its files and links. All links to an unfamiliar site have the same `key`, but each page has its own `exact`. */
  readonly payloads: readonly { readonly key: number; readonly exact: number }[];
  /** Whether it says enough that people are unlikely to repeat it by chance. A file's caption doesn't. */
  readonly isDistinctive: boolean;
  /** Whether it has what spam is posted for: an unfamiliar link, an invite, @everyone or several pings. */
  readonly hasBait: boolean;
  /** Whether it looks like a command for a bot, such as `!rank`. */
  readonly isCommand: boolean;
}

const sketchSize = 24;
const minSimilarity = 0.7;
const maxPayloads = 4;
const minDistinctiveWords = 5;
const wallOfText = 300;

const unspacedScripts =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]+/gu;
/** Many servers ask every new member to post the same sentence about the rules. */
const agreement = /\b(?:rules|agree|accept|verif|regeln|regles|reglas|regras|regole)|правил/;

export function takeFingerprint(
  message: ScannedMessage,
  { unaccented, raw }: SearchableText,
  links: readonly Link[],
  policy: LinkPolicy,
): Fingerprint {
  const shared = links.filter((link) => link.isCertain && !policy.isGif(link));
  const files = message.attachments.map(({ size, width, height }) => hash(`${size} ${width} ${height}`));
  const payloads = [
    ...shared.slice(0, maxPayloads).map((link) => {
      const { host, path, query } = toInvite(link) ?? link;
      const exact = hash(host + path + query);
      return { key: policy.isFamiliar(link) ? exact : hash(getSite(host)), exact };
    }),
    // Names are ignored because they are easy to vary, and the order because it is easy to shuffle.
    ...files
      .toSorted()
      .slice(0, maxPayloads)
      .map((exact) => ({ key: exact, exact })),
  ];
  const hasBait =
    /@(?:everyone|here)\b/.test(raw) ||
    message.mentionedUserIds.length + message.mentionedRoleIds.length >= 3 ||
    policy.listInvites(shared).length > 0 ||
    shared.some((link) => !policy.isFamiliar(link));

  const { hashes, wordCount } = tokenize(unaccented);
  const exact = hash(raw + files.join());
  const isLong = wordCount >= minDistinctiveWords || unaccented.length >= wallOfText;
  // People paste code again and again with small changes, so only exact copies of it count.
  const isExactOnly = hashes.size === 0 || (!hasBait && raw.includes("```"));
  const sketch = isExactOnly ? [exact] : [...new Int32Array([...hashes]).sort().subarray(0, sketchSize)];
  return {
    sketch: payloads.length > 0 && !isLong ? [] : sketch,
    exact,
    payloads: [...new Map(payloads.map((payload) => [payload.key, payload])).values()],
    isDistinctive: isLong && (hasBait || (files.length === 0 && !agreement.test(unaccented))),
    hasBait,
    isCommand: !hasBait && /^\p{L}{0,2}[!$%&+,./;=?>-]{1,2}\p{L}/u.test(raw),
  };
}

/** Drops the subdomains, which cost a spammer nothing to vary. Endings such as `.co.uk` take up two labels. */
function getSite(host: string): string {
  return /[^.]+\.(?:(?:com?|org|net|ac|edu|gov|ne|or)\.\w\w|[a-z][^.]*)$/.exec(host)?.[0] ?? host;
}

/** Leaves out emoji, mentions and anything with a digit, which is what spammers add to make each copy different. */
function tokenize(text: string): { hashes: Set<number>; wordCount: number } {
  const pairs: string[] = [];
  const spaced = text.replace(/:\w{2,32}:/g, " ").replace(unspacedScripts, (run) => {
    for (let index = 0; index < Math.max(1, run.length - 1); index++) pairs.push(run.slice(index, index + 2));
    return " ";
  });
  const found = spaced.match(/[\p{L}\p{M}\p{N}']+/gu) ?? [];
  const words = new Set<string>();
  for (const word of found) {
    if (/^[a-z']+$/.test(word)) words.add(word);
    else if (!/\d/.test(word)) words.add(foldLookalikes(word));
  }
  // In scripts without spaces, overlapping pairs of characters stand in for words, which are about three characters long.
  return { hashes: new Set([...words, ...pairs].map(hash)), wordCount: words.size + new Set(pairs).size / 3 };
}

/** Whether two messages share most of their words. Both sketches hold the lowest hashes, in ascending order. */
export function areSimilar(a: readonly number[], b: readonly number[]): boolean {
  let [inA, inB, shared] = [0, 0, 0];
  const maxMisses = Math.max(a.length, b.length) * (1 - minSimilarity);
  while (inA < a.length && inB < b.length) {
    const difference = (a[inA] ?? 0) - (b[inB] ?? 0);
    if (difference === 0) shared++;
    if (difference <= 0) inA++;
    if (difference >= 0) inB++;
    if (Math.max(inA, inB) - shared > maxMisses) return false;
  }
  return shared >= Math.max(a.length, b.length) * minSimilarity;
}

/** FNV-1a, cut to 30 bits. The platform's hash functions are asynchronous. */
export function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return Math.imul(value ^ (value >>> 15), 0x85ebca6b) >>> 2;
}
