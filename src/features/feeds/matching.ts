import type { Field, Fingerprint } from "./fingerprint.ts";

/** Two fingerprints with the same key are the same item. A rule that does not apply returns `false`. */
type Rule = (item: Fingerprint) => string | false;

/** Equal for two entries that a reader could not tell apart. */
export function contentKey({ link, title, date, body }: Fingerprint): string {
  return [link, title, date, body].join();
}

/**
 * Pairs each listed item with the remembered one that it is a version of. No single detail is reliable in every feed, so
 * the rules go from the strongest evidence to the weakest, and each remembered item is paired at most once.
 */
export function matchItems(
  listed: readonly Fingerprint[],
  remembered: readonly Fingerprint[],
): Map<Fingerprint, Fingerprint> {
  const matches = new Map<Fingerprint, Fingerprint>();

  function findPairs(rule: Rule): [Fingerprint, Fingerprint][] {
    const taken = new Set(matches.values());
    const candidates = Map.groupBy(
      remembered.filter((old) => !taken.has(old)),
      rule,
    );
    candidates.delete(false);
    return listed.flatMap((item) => {
      const old = matches.has(item) ? undefined : candidates.get(rule(item))?.shift();
      return old ? [[item, old]] : [];
    });
  }
  function accept(pairs: [Fingerprint, Fingerprint][]): void {
    for (const [item, old] of pairs) matches.set(item, old);
  }
  const apply = (rule: Rule): void => accept(findPairs(rule));

  const ownId = uniqueValue("id", listed, remembered);
  const ownLink = uniqueValue("link", listed, remembered);
  const ownPath = uniqueValue("path", listed, remembered);
  const listedId = uniqueValue("id", listed);
  const isSingle = listed.length === 1;

  // Unchanged, or edited in one detail.
  apply(contentKey);
  apply(({ link, title, date }) => [link, title, date].join());
  apply(({ id, link, title }) => [id, link, title].join());
  apply((item) => item.link !== "" && listedId(item) && [item.id, item.link].join());
  // A feed that lists only its latest item may give each one the same ID.
  accept(findPairs(ownId).filter(([item, old]) => !(isSingle && isUnrelated(item, old))));
  // The links and IDs have changed, as when a site moves.
  apply(({ title, date }) => title !== "" && date !== "" && [title, date].join());

  // Where IDs have proved stable, a new ID means a new item, even at an old link.
  const hasStableIds = [...matches].some(([item, old]) => ownId(item) && item.id === old.id);
  if (!hasStableIds) apply((item) => ownPath(item) && [item.path, item.title, item.body].join());
  // One item proves nothing about IDs, and a download page keeps its link from one version to the next.
  const idsCount = hasStableIds || isSingle;
  for (const rule of [ownLink, (item: Fingerprint) => ownPath(item) && [item.path, item.title].join()]) {
    const pairs = findPairs(rule);
    accept(pairs.filter(([item, old]) => !(idsCount && listedId(item) && old.id !== "")));
  }

  // A title may come back, such as "Weekly thread", so titles count only when the whole feed has been relinked.
  const byTitle = findPairs(uniqueValue("title", listed, remembered));
  if (byTitle.length > Math.max(matches.size, 1)) accept(byTitle);
  return matches;
}

/** A rule that compares one field, unless its value is missing or appears twice in one of the lists. */
function uniqueValue(field: Field, ...lists: (readonly Fingerprint[])[]): Rule {
  const shared = new Set([""]);
  for (const list of lists) {
    for (const [value, items] of Map.groupBy(list, (item) => item[field])) if (items.length > 1) shared.add(value);
  }
  return (item) => !shared.has(item[field]) && item[field];
}

function isUnrelated(item: Fingerprint, other: Fingerprint): boolean {
  return item.link !== other.link && item.title !== other.title && item.date !== other.date;
}
