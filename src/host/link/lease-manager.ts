import { type Checkpoint, type Handshake, PING, PONG } from "../../platform/link/protocol.ts";
import { decideClaim, type Lease } from "./lease.ts";
import { Peer } from "./peer.ts";

/** Between saves the checkpoint rides on the socket. An older one is safe: it only has more events replayed. */
const saveIntervalMs = 60_000;
const leaseKey = "lease:v1";

interface StoredLease extends Lease {
  shardCount: number;
  checkpoint: Checkpoint | null;
  savedAt: number;
  /** When the holder's connection was found to be gone. */
  goneAt: number | null;
  /** When it was last heard, which for a machine that lost power is well before that. */
  heardAt?: number;
}

interface Grant {
  term: number;
  isNew: boolean;
  checkpoint: Checkpoint | null;
  /** When the holder before was last heard. */
  formerHeardAt: number;
}

/** The companions connected to one link, and which of them holds the lease. */
export class LeaseManager {
  readonly #state: DurableObjectState;
  #saved: StoredLease | undefined;

  constructor(state: DurableObjectState) {
    this.#state = state;
    this.#saved = state.storage.kv.get<StoredLease>(leaseKey);
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  get term(): number {
    return this.#saved?.term ?? 0;
  }

  /** As the last holder counted them. */
  get shardCount(): number {
    return this.#saved?.shardCount ?? 1;
  }

  get holder(): Peer | undefined {
    return this.#peers.find((peer) => this.holds(peer));
  }

  get standbys(): Peer[] {
    return this.#peers.filter((peer) => peer.isAlive && !this.holds(peer));
  }

  holds(peer: Peer): boolean {
    const saved = this.#saved;
    return saved?.holder === peer.notes.id && saved.term === peer.notes.term;
  }

  admit(socket: WebSocket, greeting: Handshake): void {
    for (const earlier of this.#peers.filter(({ notes }) => notes.id === greeting.id))
      this.dismiss(earlier, "Replaced");
    this.#state.acceptWebSocket(socket);
    new Peer(this.#state, socket).note({ ...greeting, connectedAt: Date.now() });
  }

  /** Closing a connection frees no lease: its companion may be alive, and not know yet. */
  dismiss(peer: Peer, reason: string): void {
    if (this.holds(peer)) this.#save(peer, { goneAt: Date.now(), heardAt: peer.heardAt });
    peer.note({ term: undefined });
    peer.close(reason);
  }

  /** The term that the claim wins and where to resume, or undefined if the claimant must stand by. */
  claim(peer: Peer, claimedTerm: number | null): Grant | undefined {
    // A claim can be slow: its connection may have been replaced since, or an earlier claim on it may have won.
    if (!peer.isOpen) return undefined;
    const heldTerm = this.holds(peer) ? this.term : claimedTerm;
    const { holder } = this;
    const now = Date.now();
    // A deploy drops every socket without a word.
    if (!holder && this.#saved?.holder && this.#saved.goneAt === null) this.#save(undefined, { goneAt: now });

    const { id: claimant, connectedAt, shards: shardCount } = peer.notes;
    const heardAt = holder?.heardAt ?? this.#saved?.goneAt ?? now;
    const lease = decideClaim(this.#saved, { claimant, heldTerm, connectedAt }, heardAt, now);
    if (!lease) return undefined;

    const checkpoint = holder?.notes.checkpoint ?? this.#saved?.checkpoint ?? null;
    const formerHeardAt = this.#saved?.heardAt ?? heardAt;
    this.#write({ ...lease, shardCount, checkpoint, savedAt: now, goneAt: null });
    // The deposed holder's pings would still be answered, and it would take the answers for its lease.
    if (holder && holder.notes.id !== claimant) this.dismiss(holder, "Deposed");
    peer.note({ term: lease.term, gateway: undefined, checkpoint: undefined });
    return { term: lease.term, isNew: lease.term !== heldTerm, checkpoint, formerHeardAt };
  }

  release(holder: Peer): void {
    this.#save(holder, { holder: null, goneAt: Date.now() });
  }

  advance(holder: Peer, checkpoint: Checkpoint): void {
    holder.note({ checkpoint });
    const saved = this.#saved;
    const isRecent = saved && Date.now() - saved.savedAt < saveIntervalMs;
    if (!isRecent || saved.checkpoint?.sessionId !== checkpoint.sessionId) this.#save(holder, {});
  }

  get #peers(): Peer[] {
    return this.#state.getWebSockets().map((socket) => new Peer(this.#state, socket));
  }

  #write(saved: StoredLease): void {
    this.#saved = saved;
    this.#state.storage.kv.put(leaseKey, saved);
  }

  #save(holder: Peer | undefined, changes: Partial<StoredLease>): void {
    const saved = this.#saved;
    if (!saved) return;
    const checkpoint = holder?.notes.checkpoint ?? saved.checkpoint;
    this.#write({ ...saved, checkpoint, savedAt: Date.now(), ...changes });
  }
}
