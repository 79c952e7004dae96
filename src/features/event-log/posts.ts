import type { JobContext, Message } from "edgewise";
import type { ChannelDirectory } from "edgewise/members";
import { loadNames, roleExists } from "edgewise/members";
import type { Deleters } from "./attribution.ts";
import { findDestination } from "./destinations.ts";
import { findPurger, mergeEvents } from "./merge.ts";
import type { LogEvent } from "./queue.ts";
import { eventLogSettings, ignoreSettings, listUnloggedChannels } from "./settings.ts";
import { buildEntry } from "./views/entries.ts";
import { type Item, layOutPosts } from "./views/layout.ts";

interface BatchContents {
  readonly directory: ChannelDirectory;
  readonly events: readonly LogEvent[];
  /** The events just after the batch, which may explain some of its own. */
  readonly later: readonly LogEvent[];
  readonly deleters: Deleters;
}

/** Looking up a name can take two calls. */
const maxNameLookups = 4;

/** The posts for a batch, by log channel. */
export async function buildPosts(ctx: JobContext, contents: BatchContents): Promise<Map<string, Message[]>> {
  const { directory, events, later, deleters } = contents;
  const { copyPrivateText } = ctx.settings.get(eventLogSettings);
  const itemsByChannel = new Map<string, Item[]>();
  const unnamed = new Set<string>();

  for (const event of mergeEvents(events, later, (id) => roleExists(directory.hierarchy, id))) {
    const logId = findDestination(ctx, event.kind);
    if (!logId || event.kind === "purgeCause" || isInIgnoredChannel(ctx, directory, event)) continue;
    const sourceId = "channelId" in event ? event.channelId : undefined;
    const showsText = !sourceId || copyPrivateText || (await directory.canCopy(sourceId, logId));
    const actorId = event.kind === "purges" ? findPurger(event, [...events, ...later]) : findActor(event, deleters);
    if (actorId) unnamed.add(actorId);
    if ("subject" in event && !event.subject.name) unnamed.add(event.subject.id);

    const items = itemsByChannel.get(logId) ?? [];
    items.push({ event, render: (format) => buildEntry({ ctx, format, showsText, actorId }, event) });
    itemsByChannel.set(logId, items);
  }
  if (ctx.callsLeft() >= 25) await loadNames(ctx, [...unnamed].slice(0, maxNameLookups));
  return new Map([...itemsByChannel].map(([logId, items]) => [logId, layOutPosts(ctx, directory, items)]));
}

function findActor(event: LogEvent, deleters: Deleters): string | undefined {
  if (event.kind === "deletions") return deleters[event.messageId];
  if ("entry" in event) return event.entry.user_id ?? undefined;
  return ("cause" in event && event.cause?.userId) || undefined;
}

function isInIgnoredChannel(ctx: JobContext, directory: ChannelDirectory, event: LogEvent): boolean {
  const { channels: ignored } = ctx.settings.get(ignoreSettings);
  if (event.kind === "voice") return [event.from, event.to].every((id) => !id || directory.isWithin(id, ignored));
  if (!("channelId" in event) || !event.channelId) return false;
  // Changes to a log channel are worth knowing about, unlike its messages.
  return directory.isWithin(event.channelId, event.kind === "channels" ? ignored : listUnloggedChannels(ctx));
}
