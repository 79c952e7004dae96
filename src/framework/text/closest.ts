/** Longer input is not a mistyped name, and comparing it would take quadratic time. */
const maxWordLength = 100;
const maxEdits = 2;
/** Short words get fewer edits, because two edits turn `ban` into almost anything. */
const charactersPerEdit = 3;

/**
 * Finds the candidate that `word` is most likely a typo of, ignoring case. Returns `undefined` if none is close enough.
 * If several are equally close, the first one wins.
 *
 * @example
 * findClosest("Leaderbaord", ["rank", "leaderboard"]); // "leaderboard"
 */
export function findClosest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > maxWordLength) return undefined;
  let allowed = Math.min(maxEdits, Math.floor(word.length / charactersPerEdit));
  let closest: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > allowed) continue;
    const edits = countEdits(word.toLowerCase(), candidate.toLowerCase());
    if (edits > allowed) continue;
    closest = candidate;
    allowed = edits - 1;
  }
  return closest;
}

/** Counts the insertions, deletions, substitutions and swaps of adjacent characters that turn `a` into `b`. */
function countEdits(a: string, b: string): number {
  const width = b.length + 1;
  const table: number[] = [];
  // The distance between the first `i` characters of `a` and the first `j` of `b`.
  const at = (i: number, j: number): number => table[i * width + j] ?? Math.max(i, j);
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const substitution = at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
      const edits = Math.min(substitution, at(i - 1, j) + 1, at(i, j - 1) + 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i * width + j] = isSwap ? Math.min(edits, at(i - 2, j - 2) + 1) : edits;
    }
  }
  return at(a.length, b.length);
}
