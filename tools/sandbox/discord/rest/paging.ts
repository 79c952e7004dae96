import * as z from "zod";
import { id } from "../rules/parse.ts";
import { byId } from "../world/snowflake.ts";
import type { Call } from "./call.ts";

interface Paging {
  max: number;
  fallback: number;
  /** With no cursor, start from the newest. */
  fromEnd?: boolean;
}

export function pageQuery(call: Call, { max, fallback }: Paging): { limit: number; before?: string; after?: string } {
  const limit = z.coerce.number().int().min(1).max(max).default(fallback);
  return call.query(z.object({ limit, before: id.optional(), after: id.optional() }));
}

/** The page selected by `limit`, `before` and `after`, in ascending order of ID. */
export function page<Item extends { id: string }>(call: Call, items: Item[], paging: Paging): Item[] {
  const { limit, before, after } = pageQuery(call, paging);
  const sorted = items.toSorted(byId);
  if (before) return sorted.filter((item) => byId(item, { id: before }) < 0).slice(-limit);
  if (after) return sorted.filter((item) => byId(item, { id: after }) > 0).slice(0, limit);
  return paging.fromEnd ? sorted.slice(-limit) : sorted.slice(0, limit);
}
