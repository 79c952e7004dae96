import { createdAt, type GuildContext, hour, job, localValue, minute } from "edgewise";
import { scheduleInBackground } from "edgewise/jobs";
import { deleteAllPages, getLineId, iteratePages, savePage } from "./pages.ts";
import { recentMessagesSettings } from "./settings.ts";

/** A sweep also erases what would expire this soon, so that nothing is kept too long and sweeps stay rare. */
const sweepAhead = 10 * minute;

/** When the next sweep is due. It is set for as long as any message is stored. */
const nextSweep = localValue<number>("recent-messages.next-sweep");

/** Erases messages as they expire, even if the server has gone quiet or has removed the bot. */
export const expireMessages = job({
  name: "recent-messages.expire",
  runsWhileBlocked: true,
  run: sweep,
});

/** Check this before reading, so that a server that has never stored a message doesn't get a table. */
export function hasStoredMessages(ctx: GuildContext): boolean {
  return nextSweep.get(ctx) !== undefined;
}

/** Makes sure that a sweep is due by the time that this message expires. */
export function startExpiry(ctx: GuildContext, id: string): void {
  const dueAt = getSweepTime(ctx, id);
  if (dueAt >= (nextSweep.get(ctx) ?? Number.POSITIVE_INFINITY)) return;
  nextSweep.set(ctx, dueAt);
  scheduleInBackground(ctx, (ctx) => expireMessages.schedule(ctx, {}, new Date(dueAt)));
}

/** Erases at once whatever the new settings no longer allow. */
export function applySettings(ctx: GuildContext): void {
  const dueAt = sweep(ctx);
  if (dueAt) scheduleInBackground(ctx, (ctx) => expireMessages.schedule(ctx, {}, dueAt));
}

/** Returns when to sweep again, unless nothing is left. */
function sweep(ctx: GuildContext): Date | undefined {
  if (!hasStoredMessages(ctx)) return undefined;
  if (!ctx.settings.isOn("recent-messages")) deleteAllPages(ctx);
  const cutoff = Date.now() + sweepAhead - ctx.settings.get(recentMessagesSettings).retention;
  for (const page of iteratePages(ctx)) {
    const kept = page.lines.filter((line) => createdAt(getLineId(line)) > cutoff);
    if (kept.length < page.lines.length) savePage(ctx, page, kept);
    if (kept[0] === undefined) continue;
    const dueAt = getSweepTime(ctx, getLineId(kept[0]));
    nextSweep.set(ctx, dueAt);
    return new Date(dueAt);
  }
  nextSweep.delete(ctx);
  return undefined;
}

function getSweepTime(ctx: GuildContext, oldestId: string): number {
  const expiresAt = createdAt(oldestId) + ctx.settings.get(recentMessagesSettings).retention;
  // A settings file or a restore changes the settings without notice, so look at them at least once an hour.
  return Math.min(expiresAt, Date.now() + hour);
}
