import type { HasStorage } from "./local.ts";

export interface DeprecatedCacheMethods<T> {
  /** @deprecated Let the query fetch its result from Postgres instead. */
  inherit(ctx: HasStorage, result: { readonly source: string; readonly value: T }): void;
}
