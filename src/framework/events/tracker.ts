import type { EventKind, LinkEvent } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";
import type { DerivedEvent, EventPayloads } from "./payloads.ts";

/** Keeps one table of shared server state up to date, and derives events from its changes. */
export interface Tracker {
  /** The companion's events that it reads. */
  readonly inputs: readonly EventKind[];
  /** It is active while a feature that is on has a handler for one of these. */
  readonly outputs: readonly (keyof EventPayloads)[];
  /** Called once for each event while it is active, before any handler runs. */
  track(ctx: GuildContext, event: LinkEvent, lastHeardAt: number): DerivedEvent[];
  /** Called instead while it is inactive. It adds no rows, but keeps the existing ones from becoming wrong. */
  updateExisting(ctx: GuildContext, event: LinkEvent): void;
}
