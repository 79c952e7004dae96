import type { GuildContext } from "../context.ts";
import type { LocalMap } from "../storage/local.ts";
import type { VoiceSession } from "./voice.ts";

/**
 * Moves state that a feature used to track itself into the framework's shared tables. Each function deletes the
 * feature's old entries and returns them. It is called before the table's first use, whether the feature is on or off.
 */
export interface MemberStateMigration {
  /** Return whichever properties you know. Those from different features are merged. */
  voice?(ctx: GuildContext): readonly (Partial<VoiceSession> & { readonly userId: string })[];
  /** The IDs of the members in screening. */
  screening?(ctx: GuildContext): readonly string[];
}

/** Deletes all of a map's entries and returns them. Use it to hand old entries over in a `MemberStateMigration`. */
export function takeEntries<T>(ctx: GuildContext, map: LocalMap<T>): [key: string, value: T][] {
  const entries = map.entries(ctx);
  for (const [key] of entries) map.delete(ctx, key);
  return entries;
}

/** Wraps `work` so that it runs only once each time that a guild object starts. */
export function oncePerObject(work: (ctx: GuildContext) => void): (ctx: GuildContext) => void {
  const done = new WeakSet<GuildContext["storage"]>();
  return (ctx) => {
    if (done.has(ctx.storage)) return;
    done.add(ctx.storage);
    work(ctx);
  };
}
