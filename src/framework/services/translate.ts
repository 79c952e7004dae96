import type { Values, ValuesFor } from "../text/placeholders.ts";

/** Translates text for members. The English source is the key: `t("Banned {name}.", { name })`. */
export interface Translate {
  <Source extends string>(source: Source, ...values: ValuesFor<Source>): string;
  /**
   * Translates text from a declaration, such as a feature's title or a field's label. `edgewise translate` finds that
   * text in the declaration itself, whereas `t` must be given a literal.
   */
  declared(text: string): string;
  /** Picks the plural form for `count`, which also fills the `{count}` placeholder. */
  plural(count: number, one: string, other: string, values?: Values): string;
  duration(milliseconds: number): string;
  /** Translates a qualified command name into what the reader sees in Discord, such as `/aktie kaufen`. */
  command(name: string): string;
  option(name: string): string;
  readonly locale: string;
  /** Returns this bot's `t` for another Discord locale. */
  forLocale(locale: string | undefined): Translate;
  /** The names of the languages that this bot has, by locale. */
  listLanguages(): Readonly<Record<string, string>>;
}
