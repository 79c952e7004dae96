import { computeFingerprint, type Fingerprint, isLegacyMark, parseMark, toMark } from "./fingerprint.ts";
import type { Item } from "./item.ts";
import { contentKey, matchItems } from "./matching.ts";
import { createLegacyMarker } from "./upgrade.ts";

/** How many marks to keep for items that are no longer listed, in case they come back. */
const sparePastMarks = 1000;
/** With fewer items than this on either side, the old ones may be backdated posts. */
const minArchiveSize = 5;

export interface NewItem extends Item {
  /** Add it to the feed's marks once the item is posted. */
  readonly mark: string;
  /** Stays the same from one fetch to the next, even if the item's ID does not. */
  readonly key: string;
}

export interface Comparison {
  /** In the order given. An item that is listed twice counts once. */
  readonly fresh: NewItem[];
  /** What to remember from now on, apart from the fresh items. */
  readonly marks: string[];
}

/** Compares a listing with the marks of the items that have been seen. */
export async function findNewItems(items: readonly Item[], seen: readonly string[]): Promise<Comparison> {
  const listed = await fingerprintAll(items);
  const remembered = seen.filter((mark) => !isLegacyMark(mark)).map(parseMark);
  const matches = matchItems([...listed.keys()], remembered);
  const replaced = new Set([...matches.values()].map(toMark));

  const legacy = new Set(seen.filter(isLegacyMark));
  const findLegacyMarks = createLegacyMarker(items);
  const known: NewItem[] = [];
  const unknown: NewItem[] = [];
  for (const [fingerprint, item] of listed) {
    const candidates = legacy.size > 0 && !matches.has(fingerprint) ? await findLegacyMarks(item) : [];
    const legacyMatches = candidates.filter((mark) => legacy.has(mark));
    for (const mark of legacyMatches) replaced.add(mark);
    const isKnown = matches.has(fingerprint) || legacyMatches.length > 0;
    (isKnown ? known : unknown).push({ ...item, mark: toMark(fingerprint), key: contentKey(fingerprint) });
  }

  const archive = findArchive(unknown, known);
  const fresh = unknown.filter((item) => !archive.has(item));
  const past = seen.filter((mark) => !replaced.has(mark));
  // A long feed that comes back empty for one poll must not be forgotten.
  const kept = fresh.length > 0 ? past.slice(0, sparePastMarks) : past;
  return { fresh, marks: [...[...known, ...archive].map(({ mark }) => mark), ...kept] };
}

/** The marks that record all of these items as seen. */
export async function markAll(items: readonly Item[]): Promise<string[]> {
  return [...(await fingerprintAll(items)).keys()].map(toMark);
}

/** Keeps the first of any duplicates. */
async function fingerprintAll(items: readonly Item[]): Promise<Map<Fingerprint, Item>> {
  const entries = await Promise.all(items.map(async (item) => [await computeFingerprint(item), item] as const));
  // A feed may list several versions of an item under its ID. That means nothing if all items have the same ID.
  const hasDistinctIds = new Set(entries.map(([{ id }]) => id)).size > 1;
  const taken = new Set<string>();
  return new Map(
    entries.filter(([fingerprint]) => {
      const { id, link, title } = fingerprint;
      const versions = hasDistinctIds && id !== "" ? [link, title].filter(Boolean).map((detail) => id + detail) : [];
      const keys = [contentKey(fingerprint), ...versions];
      const isDuplicate = keys.some((key) => taken.has(key));
      for (const key of keys) taken.add(key);
      return !isDuplicate;
    }),
  );
}

/** When a site makes its feed longer, a run of items appears that are older than all the known ones. */
function findArchive(unknown: readonly NewItem[], known: readonly NewItem[]): Set<NewItem> {
  const oldest = known.length >= minArchiveSize ? Math.min(...known.map(({ date = 0 }) => date)) : 0;
  const older = unknown.filter(({ date }) => date !== undefined && date < oldest);
  return new Set(older.length >= minArchiveSize ? older : []);
}
