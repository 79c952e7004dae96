import { type Checkpoint, type Handshake, PING, PONG } from "../../platform/link/protocol.ts";
import { decideClaim, type Lease } from "./lease.ts";
import { Peer } from "./peer.ts";

/**
 * Between saves, the checkpoint is kept on the socket. An older one is safe: it only causes more events to be replayed.
 */
const saveIntervalMs = 60_000;
const leaseKey = "lease:v1";

interface StoredLease extends Lease {
  shardCount: number;
  checkpoint: Checkpoint | null;
  savedAt: number;
  /** When the link noticed that the holder's connection was gone. */
  goneAt: number | null;
  /** The holder's last ping, which is well before `goneAt` if its machine lost power. */
  heardAt?: number;
}

interface Grant {
  term: number;
  isNew: boolean;
  checkpoint: Checkpoint | null;
  /** The previous holder's last ping. */
  previousPingAt: number;
}

/** The companions connected to one link, and which of them holds the lease. */
export class LeaseManager {
  readonly #state: DurableObjectState;
  #stored: StoredLease | undefined;

  constructor(state: DurableObjectState) {
    this.#state = state;
    this.#stored = state.storage.kv.get<StoredLease>(leaseKey);
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  get term(): number {
    return this.#stored?.term ?? 0;
  }

  /** The shard count that the latest holder reported. */
  get shardCount(): number {
    return this.#stored?.shardCount ?? 1;
  }

  get holder(): Peer | undefined {
    return this.#peers.find((peer) => this.holds(peer));
  }

  get standbys(): Peer[] {
    return this.#peers.filter((peer) => peer.isAlive && !this.holds(peer));
  }

  holds(peer: Peer): boolean {
    const stored = this.#stored;
    return stored?.holder === peer.info.id && stored.term === peer.info.term;
  }

  accept(socket: WebSocket, handshake: Handshake): void {
    for (const earlier of this.#peers.filter(({ info }) => info.id === handshake.id))
      this.disconnect(earlier, "Replaced");
    this.#state.acceptWebSocket(socket);
    new Peer(this.#state, socket).update({ ...handshake, connectedAt: Date.now() });
  }

  /** Closing a connection does not release the lease: the companion may still be active and not have noticed. */
  disconnect(peer: Peer, reason: string): void {
    if (this.holds(peer)) this.#save(peer, { goneAt: Date.now(), heardAt: peer.lastPingAt });
    peer.update({ term: undefined });
    peer.close(reason);
  }

  /** The term that the claim wins and where to resume, or undefined if the claimant must stand by. */
  claim(peer: Peer, claimedTerm: number | null): Grant | undefined {
    // A claim can arrive late: its connection may have been replaced, or an earlier claim on it may have won.
    if (!peer.isOpen) return undefined;
    const heldTerm = this.holds(peer) ? this.term : claimedTerm;
    const { holder } = this;
    const now = Date.now();
    // A deploy drops every socket without a close event.
    if (!holder && this.#stored?.holder && this.#stored.goneAt === null) this.#save(undefined, { goneAt: now });

    const { id: claimant, connectedAt, shards: shardCount } = peer.info;
    const lastPingAt = holder?.lastPingAt ?? this.#stored?.goneAt ?? now;
    const lease = decideClaim(this.#stored, { claimant, heldTerm, connectedAt }, lastPingAt, now);
    if (!lease) return undefined;

    const checkpoint = holder?.info.checkpoint ?? this.#stored?.checkpoint ?? null;
    const previousPingAt = this.#stored?.heardAt ?? lastPingAt;
    this.#write({ ...lease, shardCount, checkpoint, savedAt: now, goneAt: null });
    // Cloudflare would keep answering the old holder's pings, so it would believe that it still has the lease.
    if (holder && holder.info.id !== claimant) this.disconnect(holder, "Deposed");
    peer.update({ term: lease.term, gateway: undefined, checkpoint: undefined, pendingRoles: undefined });
    return { term: lease.term, isNew: lease.term !== heldTerm, checkpoint, previousPingAt };
  }

  release(holder: Peer): void {
    this.#save(holder, { holder: null, goneAt: Date.now() });
  }

  saveCheckpoint(holder: Peer, checkpoint: Checkpoint): void {
    holder.update({ checkpoint });
    const stored = this.#stored;
    const isRecent = stored && Date.now() - stored.savedAt < saveIntervalMs;
    if (!isRecent || stored.checkpoint?.sessionId !== checkpoint.sessionId) this.#save(holder, {});
  }

  get #peers(): Peer[] {
    return this.#state.getWebSockets().map((socket) => new Peer(this.#state, socket));
  }

  #write(stored: StoredLease): void {
    this.#stored = stored;
    this.#state.storage.kv.put(leaseKey, stored);
  }

  #save(holder: Peer | undefined, changes: Partial<StoredLease>): void {
    const stored = this.#stored;
    if (!stored) return;
    const checkpoint = holder?.info.checkpoint ?? stored.checkpoint;
    this.#write({ ...stored, checkpoint, savedAt: Date.now(), ...changes });
  }
}
