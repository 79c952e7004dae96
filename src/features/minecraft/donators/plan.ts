import type { Member } from "edgewise";
import { normalizeName } from "edgewise/members";
import { hashText } from "edgewise/text";
import type { Donator } from "../plugin.ts";
import type { Tier } from "./tiers.ts";

/** By role ID: who should have each donator role, and the tier name to use in the audit log. */
export type Roster = ReadonlyMap<string, { readonly tier: string; readonly userIds: ReadonlySet<string> }>;

export interface DonatorChange {
  readonly userId: string;
  readonly roleId: string;
  readonly tier: string;
  readonly gives: boolean;
}

export type ChangeKind = "additions" | "removals";

/** What a scan of the members has found so far. */
export interface Findings {
  readonly members: number;
  /** How many donator roles members currently have. */
  readonly held: number;
  readonly additions: number;
  readonly removals: number;
  /** An order-independent hash of the removals, so that an approval covers only the removals that staff saw. */
  readonly signature: string;
  readonly examples: readonly DonatorChange[];
  /** Whether there are so many removals that a faulty list is more likely than expired subscriptions. */
  readonly needsApproval?: boolean;
}

export const noFindings: Findings = { members: 0, held: 0, additions: 0, removals: 0, signature: "0", examples: [] };

const maxExamplesPerKind = 10;

/** Several tiers may grant the same role, and one tier may grant several roles. */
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

/** The hash does not depend on the order of the donator list. */
export function hashRoster(roster: Roster): Promise<string> {
  return hashText([...roster].map(([roleId, { userIds }]) => `${roleId}:${[...userIds].sort()}`).join(";"));
}

/**
 * The `withheld` roles cannot be assigned. A member who is owed one of them keeps their other donator roles, since it
 * may be meant to replace those.
 */
export function planChanges(
  roster: Roster,
  members: readonly Pick<Member, "id" | "member">[],
  withheld: Roster = new Map(),
): DonatorChange[] {
  return members.flatMap(({ id, member: { roles } }) => {
    const isWaiting = withheld.entries().some(([roleId, { userIds }]) => userIds.has(id) && !roles.includes(roleId));
    return [...roster]
      .filter(([roleId, { userIds }]) => userIds.has(id) !== roles.includes(roleId))
      .map(([roleId, { tier, userIds }]) => ({ userId: id, roleId, tier, gives: userIds.has(id) }))
      .filter(({ roleId, gives }) => (gives ? !withheld.has(roleId) : !isWaiting));
  });
}

export function filterChanges(changes: readonly DonatorChange[], kind: ChangeKind): DonatorChange[] {
  return changes.filter(({ gives }) => gives === (kind === "additions"));
}

export function addPageToFindings(
  before: Findings,
  roster: Roster,
  members: readonly Pick<Member, "id" | "member">[],
  changes: readonly DonatorChange[],
): Findings {
  const signature = filterChanges(changes, "removals").reduce(
    (sum, { userId, roleId }) => BigInt.asUintN(64, sum + mix(BigInt(userId) ^ mix(BigInt(roleId)))),
    BigInt(before.signature),
  );
  const examples = (["additions", "removals"] as const).flatMap((kind) =>
    filterChanges([...before.examples, ...changes], kind).slice(0, maxExamplesPerKind),
  );
  const held = before.held + members.flatMap(({ member }) => member.roles.filter((id) => roster.has(id))).length;
  const removals = before.removals + filterChanges(changes, "removals").length;
  const isListEmpty = roster.values().every(({ userIds }) => userIds.size === 0);
  return {
    members: before.members + members.length,
    held,
    additions: before.additions + filterChanges(changes, "additions").length,
    removals,
    signature: String(signature),
    examples,
    needsApproval: isListEmpty ? removals > 0 : removals >= 3 && removals > held / 4,
  };
}

/** Scrambles an ID across 64 bits. IDs are close together, so plain sums of them would collide. */
function mix(id: bigint): bigint {
  const product = BigInt.asUintN(64, (id ^ (id >> 31n)) * 0x9e3779b97f4a7c15n);
  return BigInt.asUintN(64, (product ^ (product >> 29n)) * 0x9e3779b97f4a7c15n);
}
