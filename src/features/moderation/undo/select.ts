import { type GuildContext, plainLine, UserError } from "edgewise";
import { findSuccessor, listRecentCases } from "../cases/local.ts";
import { locks } from "../locks/store.ts";
import { getRecordedStatus } from "../punishment.ts";
import type { Reversal } from "../reverse.ts";
import type { Case } from "../schema.ts";

/** Each kind of case that can be undone, and the command that a moderator must be allowed to use to undo it. */
export const reversingCommands = { ban: "unban", timeout: "untimeout", lock: "unlock", warn: "case delete" } as const;

export type ReversibleCase = Case & { readonly action: keyof typeof reversingCommands };

/** A rule, automod or anything else that acts without a moderator. */
export interface AutomaticSource {
  readonly key: string;
  readonly name: string;
}

/** Warnings count only if they were automatic, since a faulty rule can give far too many to void by hand. */
export function isReversible(entry: Case | undefined): entry is ReversibleCase {
  if (entry?.action === "warn") return getAutomaticSource(entry) !== undefined;
  return entry !== undefined && Object.hasOwn(reversingCommands, entry.action);
}

/** Newest first, which is the order to undo them in, because a case may have replaced an earlier one. */
export function listReversibleCases(ctx: GuildContext, period: number): ReversibleCase[] {
  const cases = listRecentCases(ctx, { since: new Date(Date.now() - period), includeVoided: true }).filter(
    isReversible,
  );
  const ids = new Set(cases.map(({ id }) => id));
  // Voiding a case doesn't lift its punishment, so it mustn't hide the punishment either.
  return cases.filter((entry) => !entry.voidedAt || predictReversal(ctx, entry, ids) === "reversed").reverse();
}

/** Someone who has edited another's case has taken it over, for example by giving a ban the duration that they want. */
export function isEditedByOthers(entry: Case): boolean {
  return entry.editedBy !== null && (entry.editedBy !== entry.moderatorId || getAutomaticSource(entry) !== undefined);
}

/** What undoing a case will do, as far as the records show. `undoneIds` are the cases that are undone with it. */
export function predictReversal(ctx: GuildContext, entry: ReversibleCase, undoneIds: ReadonlySet<string>): Reversal {
  if (isEditedByOthers(entry)) return "changed";
  if (entry.action === "lock") {
    const lock = locks.get(ctx, entry.channelId ?? ctx.guildId);
    const inForce = lock && [lock, ...lock.earlier].find(({ id }) => id === entry.id || !undoneIds.has(id));
    if (inForce?.id === entry.id) return "reversed";
    return entry.expiresAt && entry.expiresAt.getTime() <= Date.now() ? "ended" : "changed";
  }
  const status = getRecordedStatus(ctx, entry);
  if (status !== "changed") return status === "running" ? "reversed" : status;
  // Reversing the case that replaced it brings it back, but only if that one is still running.
  const next = findSuccessor(ctx, entry);
  const comesBack =
    isReversible(next) && undoneIds.has(next.id) && predictReversal(ctx, next, undoneIds) === "reversed";
  return comesBack ? "reversed" : "changed";
}

/** Nothing for a moderator's own action. A rule's case names the rule's author, but isn't their action. */
export function getAutomaticSource({ source, sourceKey, via }: Case): AutomaticSource | undefined {
  if (source === "moderator" || source === "discord" || source === "undo") return undefined;
  // All of automod's filters count as one source.
  if (source === "automod") return { key: source, name: "Automod" };
  return { key: [source, sourceKey ?? via].join(":"), name: via ?? source };
}

export function listAutomaticSources(cases: readonly Case[]): AutomaticSource[] {
  const byKey = Map.groupBy(
    cases.flatMap((entry) => getAutomaticSource(entry) ?? []),
    ({ key }) => key,
  );
  return [...byKey.values()].flatMap((sources) => sources.slice(0, 1));
}

/** Finds a source by the key that autocomplete fills in, or by its name. */
export function findAutomaticSource(sources: readonly AutomaticSource[], text: string): AutomaticSource {
  const named = sources.filter(({ name }) => name.toLowerCase() === text.toLowerCase());
  const found = sources.find(({ key }) => key === text) ?? (named.length === 1 ? named[0] : undefined);
  if (found) return found;
  const name = plainLine(text);
  if (named.length > 1)
    throw new UserError("More than one source is called “{name}”. Pick one from the list.", { name });
  throw new UserError("I have no recent bans, timeouts or locks by “{name}”. Pick a source from the list.", { name });
}
