import type { PrivilegedIntent, ReplyData, RequestData, RequestKind } from "../../platform/link/protocol.ts";

export interface CompanionState {
  /** A companion holds the lease, is heard from, and is connected to Discord. */
  readonly online: boolean;
  readonly refusedIntents: readonly PrivilegedIntent[];
}

/** The figures are null when no companion answered. */
export interface ShardStatus extends CompanionState {
  readonly standbys: number;
  /** 0 until a companion has been active. */
  readonly term: number;
  /** Null too until the first heartbeat, up to 41 s after connecting. */
  readonly gatewayLatencyMs: number | null;
  /** Events that the companion holds and the Worker has not acknowledged. */
  readonly buffered: number | null;
  /** Events dropped during this term because the buffer was full. */
  readonly overflow: number | null;
}

/** The worst latency, the fewest standbys and the sum of the counts over all shards; the term is shard 0's. */
export interface CompanionStatus extends ShardStatus {
  readonly shards: readonly ShardStatus[];
}

/** The companion, as one server sees it. Each call is a request to the link, so make none per event. */
export interface Companion {
  /** Of the shard that carries this server. */
  state(): Promise<CompanionState>;
  /** Of the whole bot, with the figures for a status page. */
  status(): Promise<CompanionStatus>;
  /** Throws a `UserError` if the companion is offline, too old for the order, or silent for 5 s by default. */
  order<Kind extends RequestKind>(kind: Kind, request: RequestData<Kind>, timeoutMs?: number): Promise<ReplyData<Kind>>;
}
