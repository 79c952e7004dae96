import { LEASE_MS } from "../../platform/link/protocol.ts";

export interface Lease {
  /** Rises each time the lease changes hands. */
  term: number;
  /** The companion's id; null once it has been released. */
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
  holderHeardAt: number,
  now: number,
): Lease | undefined {
  const { claimant, heldTerm, connectedAt } = claim;
  // With its storage wiped, the link believes a companion that was active, which then keeps its buffer.
  if (!lease) return { term: heldTerm ?? 1, holder: claimant };
  if (lease.holder === claimant && lease.term === heldTerm) return lease;

  // A newcomer waits a whole lease itself. After an outage of the Worker, that lets the holder come back first,
  // with the events it has buffered.
  const hasLapsed = now - Math.max(holderHeardAt, connectedAt) >= LEASE_MS;
  if (lease.holder !== null && lease.holder !== claimant && !hasLapsed) return undefined;
  return { term: Math.max(lease.term, heldTerm ?? 0) + 1, holder: claimant };
}
