import { LEASE_MS } from "../../platform/link/protocol.ts";

export interface Lease {
  /** Increases each time the lease changes hands. */
  term: number;
  /** The companion's ID, or null once the lease has been released. */
  holder: string | null;
}

export interface Claim {
  claimant: string;
  /** The term that the claimant believes it holds. */
  heldTerm: number | null;
  connectedAt: number;
}

/** The lease that this claim wins, or undefined if the claimant must stand by. */
export function decideClaim(
  lease: Lease | undefined,
  claim: Claim,
  holderLastPingAt: number,
  now: number,
): Lease | undefined {
  const { claimant, heldTerm, connectedAt } = claim;
  // After its storage was wiped, the link trusts the active companion's term, so that the companion keeps its buffer.
  if (!lease) return { term: heldTerm ?? 1, holder: claimant };
  if (lease.holder === claimant && lease.term === heldTerm) return lease;

  // A claimant must also have been connected for a whole lease period. After a Worker outage, this lets the holder
  // reconnect first and deliver the events that it buffered.
  const hasExpired = now - Math.max(holderLastPingAt, connectedAt) >= LEASE_MS;
  if (lease.holder !== null && lease.holder !== claimant && !hasExpired) return undefined;
  return { term: Math.max(lease.term, heldTerm ?? 0) + 1, holder: claimant };
}
