/** A piece of English that members read. */
export interface Source {
  readonly text: string;
  /** The singular, if `text` is a plural's `other` form. */
  readonly one?: string;
  /** Discord's length limit for the place where it is shown. */
  readonly limit?: number;
  /** The feature's folder or ID, or `framework`. */
  readonly part: string;
}

/** Merges duplicates, keeping the first occurrence and the tightest limit. Skips texts that are only placeholders. */
export function mergeSources(sources: readonly Source[]): Map<string, Source> {
  const byText = new Map<string, Source>();
  for (const source of sources.filter(({ text }) => /\p{L}/u.test(text.replace(/\{\w+\}/g, "")))) {
    const known = byText.get(source.text) ?? source;
    if (known.one !== source.one) throw new Error(`"${source.text}" is a plural's form and also another text`);
    byText.set(source.text, { ...known, limit: Math.min(known.limit ?? Infinity, source.limit ?? Infinity) });
  }
  return byText;
}
