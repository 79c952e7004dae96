import type { Translate } from "edgewise";
import type { Action, FilterId } from "./filters/index.ts";

const kindsByHarshness: readonly Action["kind"][] = ["delete", "warn", "timeout", "kick", "ban"];

export function isHarsher(action: Action, than: Action): boolean {
  if (action.kind === than.kind) return (action.duration ?? Infinity) > (than.duration ?? Infinity);
  return kindsByHarshness.indexOf(action.kind) > kindsByHarshness.indexOf(than.kind);
}

/** Finds the hit or incident with the harshest action. Of several that are equal, it returns the first. */
export function findHarshest<Item extends { readonly action: Action }>(items: readonly Item[]): Item | undefined {
  return items.reduce<Item | undefined>(
    (harshest, item) => (!harshest || isHarsher(item.action, harshest.action) ? item : harshest),
    undefined,
  );
}

/** Names an action, such as "Timeout for 10 minutes". The name filter has no message to delete, so pass the filter. */
export function formatAction(t: Translate, { kind, duration = 0 }: Action, filter?: FilterId): string {
  if (kind === "delete" && filter === "names") return t("Change their nickname");
  if (kind === "timeout") return t("Timeout for {duration}", { duration: t.duration(duration) });
  if (kind === "ban" && duration > 0) return t("Ban for {duration}", { duration: t.duration(duration) });
  return { delete: t("Delete"), warn: t("Warn"), kick: t("Kick"), ban: t("Ban") }[kind];
}
