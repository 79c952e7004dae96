import type { Permission } from "../guards/permissions.ts";

/** A placeholder's value. Numbers, durations, lists and permissions are formatted for the reader's locale. */
export type Value =
  | string
  | number
  | { readonly duration: number }
  | { readonly list: readonly string[] }
  | { readonly permissions: readonly Permission[] };

export type Values = Readonly<Record<string, Value>>;

type Placeholders<Source extends string> = Source extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never;

/** The values that a source text's placeholders require, so that a missing one is a type error. */
export type ValuesFor<Source extends string> = string extends Source
  ? [values?: Values]
  : [Placeholders<Source>] extends [never]
    ? []
    : [values: Readonly<Record<Placeholders<Source>, Value>>];
