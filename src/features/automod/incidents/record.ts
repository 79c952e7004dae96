import { clip, type GuildContext, memoryValue, minute, type Person, second } from "edgewise";
import { getLogChannel } from "../../moderation/index.ts";
import { findHarshest, isHarsher } from "../actions.ts";
import { queueDeletions } from "../deletion.ts";
import type { Action, Hit } from "../filters/index.ts";
import { automodSettings } from "../settings.ts";
import { refreshReport } from "./outdated.ts";
import { queueIncident } from "./queue.ts";
import {
  createIncidentId,
  findDismisser,
  type Incident,
  listIncidentsOfUser,
  type Quote,
  saveIncident,
} from "./store.ts";

/** A burst is over once the account has had no hit for this long. */
const quietPeriod = minute;
/** Someone who never stops gets a new incident after this long, so that escalation can reach them. */
const maxIncidentLength = 5 * minute;
/** Beyond this rate, incidents are handled in bulk. */
const bulkRate = { count: 5, period: 10 * second };
const maxQuoteLength = 900;
const maxListedMessages = 1_000;

/** What set off the hits. */
export interface Trigger {
  readonly user: Pick<Person, "id"> & { readonly username?: string };
  /** When the member did it. */
  readonly at: number;
  readonly text: string;
  readonly channelId?: string;
  /** Discord's own AutoMod kept it from being posted. */
  readonly wasBlocked?: boolean;
  readonly name?: Incident["name"];
}

const getRecentOpenings = memoryValue((): number[] => []);

/** Deletes the messages and opens or extends an incident for each account. It is synchronous and makes no query. */
export function recordHits(ctx: GuildContext, hits: readonly Hit[], trigger: Trigger): void {
  const messages = hits.flatMap((hit) => hit.messages);
  if (!ctx.settings.get(automodSettings).watchMode) queueDeletions(ctx, messages);
  const userIds = new Set([...hits.flatMap((hit) => hit.offenderIds), ...messages.map(({ authorId }) => authorId)]);
  for (const userId of userIds) {
    const ownHits = hits.flatMap((hit) => narrowHit(hit, userId) ?? []);
    recordAccount(ctx, userId, ownHits, trigger);
  }
}

/** The part of a hit that concerns one account. Someone who isn't an offender only loses their messages. */
function narrowHit(hit: Hit, userId: string): Hit | undefined {
  const messages = hit.messages.filter(({ authorId }) => authorId === userId);
  if (hit.offenderIds.includes(userId)) return { ...hit, messages };
  return messages.length > 0 ? { ...hit, messages, action: { kind: "delete" } } : undefined;
}

function recordAccount(ctx: GuildContext, userId: string, hits: readonly Hit[], trigger: Trigger): void {
  const harshest = findHarshest(hits);
  if (!harshest) return;
  const open = trigger.name ? undefined : findOpenIncident(ctx, userId, trigger.at);
  const isNew = !open || isHarsher(harshest.action, open.action);
  const incident = addHits(isNew ? createIncident(ctx, userId, harshest, trigger, open) : open, hits, trigger);
  if (isNew && open?.state === "pending") saveIncident(ctx, { ...open, state: "replaced" });
  saveIncident(ctx, incident);
  if (isNew && incident.state === "pending") queueIncident(ctx, incident);
  refreshReport(ctx, incident);
}

function findOpenIncident(ctx: GuildContext, userId: string, at: number): Incident | undefined {
  const { watchMode } = ctx.settings.get(automodSettings);
  const isOpen = (incident: Incident): boolean => {
    const { name, isWatched, state, startedAt, lastAt } = incident;
    if (name || isWatched !== watchMode || findDismisser(ctx, incident)) return false;
    // In a wave, the punishment may still be waiting its turn long after the account's last message.
    if (state === "pending") return true;
    return state === "done" && Math.abs(at - lastAt) <= quietPeriod && at - startedAt <= maxIncidentLength;
  };
  return findHarshest(listIncidentsOfUser(ctx, userId).filter(isOpen));
}

/** `milder` is the account's open incident, if it has one. The new one then shares its log post. */
function createIncident(ctx: GuildContext, userId: string, hit: Hit, trigger: Trigger, milder?: Incident): Incident {
  const { watchMode } = ctx.settings.get(automodSettings);
  const isBulk = milder?.isBulk ?? noteOpening(ctx);
  const isOwnTrigger = trigger.user.id === userId;
  return {
    id: createIncidentId(userId),
    userId,
    userName: isOwnTrigger ? trigger.user.username : milder?.userName,
    filters: [hit.filter],
    action: hit.action,
    messageIds: [],
    channelIds: [],
    blockedCount: 0,
    startedAt: trigger.at,
    lastAt: trigger.at,
    isWatched: watchMode,
    isInWave: milder?.isInWave ?? false,
    isBulk,
    name: trigger.name,
    quote: getLogChannel(ctx) && !milder?.reportId ? buildQuote(hit, trigger) : undefined,
    state: !watchMode && hasWork(hit.action, isBulk, trigger) ? "pending" : "done",
    reportId: milder?.reportId,
  };
}

/** A plain deletion leaves only the DM to send, and bulk incidents get none. */
function hasWork({ kind }: Action, isBulk: boolean, { name, wasBlocked }: Trigger): boolean {
  return kind !== "delete" || name !== undefined || !(isBulk || wasBlocked);
}

/** Counts a new incident, and returns whether there have been too many to handle one by one. */
function noteOpening(ctx: GuildContext): boolean {
  const times = getRecentOpenings(ctx);
  const oldest = times.length >= bulkRate.count ? times.shift() : undefined;
  times.push(Date.now());
  return oldest !== undefined && oldest > Date.now() - bulkRate.period;
}

function buildQuote({ match }: Hit, { text, channelId }: Trigger): Quote {
  return { text: clip(text, maxQuoteLength), match: match && clip(match, 100), channelId };
}

function addHits(incident: Incident, hits: readonly Hit[], trigger: Trigger): Incident {
  const messages = hits.flatMap((hit) => hit.messages);
  const merge = <Item>(known: readonly Item[], added: readonly Item[]): Item[] => [...new Set([...known, ...added])];
  const [first, ...others] = incident.filters;
  const blockedIn = trigger.wasBlocked && trigger.channelId ? [trigger.channelId] : [];
  return {
    ...incident,
    filters: [
      first,
      ...merge(
        others,
        hits.map(({ filter }) => filter),
      ).filter((filter) => filter !== first),
    ],
    messageIds: merge(
      incident.messageIds,
      messages.map(({ id }) => id),
    ).slice(0, maxListedMessages),
    channelIds: merge(incident.channelIds, [...messages.map(({ channelId }) => channelId), ...blockedIn]),
    blockedCount: incident.blockedCount + blockedIn.length,
    lastAt: Math.max(incident.lastAt, trigger.at),
    isInWave: incident.isInWave || hits.some(({ wave }) => wave !== undefined),
  };
}
