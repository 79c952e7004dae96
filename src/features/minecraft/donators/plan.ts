import { hashText, normalizeName, type RoleHolder } from "../../../framework/index.ts";
import type { Donator } from "../plugin.ts";
import type { Tier } from "./tiers.ts";

/** For each donator role, by id: the tier that names it in the audit log, and who should have it. */
export type Roster = ReadonlyMap<string, { readonly tier: string; readonly userIds: ReadonlySet<string> }>;

export interface RoleChange {
  readonly userId: string;
  readonly roleId: string;
  readonly tier: string;
  readonly gives: boolean;
}

/** What a walk over the members has found so far. */
export interface Findings {
  readonly members: number;
  /** Donator roles that members have now. */
  readonly held: number;
  readonly additions: number;
  readonly removals: number;
  /** The same for the same removals in any order, so that staff approve exactly those that they saw. */
  readonly signature: string;
  readonly examples: readonly RoleChange[];
}

export const noFindings: Findings = { members: 0, held: 0, additions: 0, removals: 0, signature: "0", examples: [] };

const maxExamplesPerKind = 10;

/** Several tiers may earn one role, and one tier several. */
export function buildRoster(tiers: readonly Tier[], donators: readonly Donator[]): Roster {
  const byTier = Map.groupBy(donators, ({ tier }) => normalizeName(tier));
  const roster = new Map<string, { tier: string; userIds: Set<string> }>();
  for (const { tier, roleId } of tiers) {
    const entry = roster.get(roleId) ?? { tier, userIds: new Set() };
    for (const { userId } of byTier.get(normalizeName(tier)) ?? []) entry.userIds.add(userId);
    roster.set(roleId, entry);
  }
  return roster;
}

/** Does not depend on the order of the list. */
export function hashRoster(roster: Roster): Promise<string> {
  const text = [...roster].map(([roleId, { userIds }]) => `${roleId}:${[...userIds].sort()}`).join(";");
  return hashText(text);
}

/** The `withheld` roles cannot be given. Someone who is owed one loses no role, since it may be the replacement. */
export function planChanges(
  roster: Roster,
  members: readonly RoleHolder[],
  withheld: Roster = new Map(),
): RoleChange[] {
  return members.flatMap(({ id, roles }) => {
    const isWaiting = withheld.entries().some(([roleId, { userIds }]) => userIds.has(id) && !roles.includes(roleId));
    return [...roster]
      .filter(([roleId, { userIds }]) => userIds.has(id) !== roles.includes(roleId))
      .map(([roleId, { tier, userIds }]) => ({ userId: id, roleId, tier, gives: userIds.has(id) }))
      .filter(({ roleId, gives }) => (gives ? !withheld.has(roleId) : !isWaiting));
  });
}

export function addPageToFindings(
  before: Findings,
  roster: Roster,
  members: readonly RoleHolder[],
  changes: readonly RoleChange[],
): Findings {
  const removals = changes.filter(({ gives }) => !gives);
  const signature = removals.reduce(
    (sum, { userId, roleId }) => BigInt.asUintN(64, sum + mix(BigInt(userId) ^ mix(BigInt(roleId)))),
    BigInt(before.signature),
  );
  const examples = [true, false].flatMap((kind) =>
    [...before.examples, ...changes].filter(({ gives }) => gives === kind).slice(0, maxExamplesPerKind),
  );
  return {
    members: before.members + members.length,
    held: before.held + members.flatMap(({ roles }) => roles.filter((id) => roster.has(id))).length,
    additions: before.additions + changes.length - removals.length,
    removals: before.removals + removals.length,
    signature: String(signature),
    examples,
  };
}

/** Whether the removals look more like a fault in the list than like subscriptions ending. */
export function needsApproval(roster: Roster, { removals, held }: Findings): boolean {
  const isEmpty = roster.values().every(({ userIds }) => userIds.size === 0);
  return isEmpty ? removals > 0 : removals >= 3 && removals > held / 4;
}

/** Spreads an id over 64 bits. Ids lie close together, so their plain sums would collide. */
function mix(id: bigint): bigint {
  const product = BigInt.asUintN(64, (id ^ (id >> 31n)) * 0x9e3779b97f4a7c15n);
  return BigInt.asUintN(64, (product ^ (product >> 29n)) * 0x9e3779b97f4a7c15n);
}
