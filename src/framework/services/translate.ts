import type { Values, ValuesFor } from "../text/phrase.ts";

/** Member-facing text, keyed on its English source: `t("Banned {name}.", { name })`. */
export interface Translate {
  <Source extends string>(source: Source, ...values: ValuesFor<Source>): string;
  /** Chooses a form by `count`, which also fills `{count}`. */
  plural(count: number, one: string, other: string, values?: Values): string;
  duration(milliseconds: number): string;
  /** A command as the reader finds it in Discord, from its qualified name: `/aktie kaufen`, or an Apps entry. */
  command(name: string): string;
  option(name: string): string;
  readonly locale: string;
}
