import type {
  CompanionCapability,
  PrivilegedIntent,
  ReplyData,
  RequestData,
  RequestKind,
} from "../../platform/link/protocol.ts";

/** One gateway session, as delivered over one connection to the Worker. Events can be lost only between feeds. */
export interface EventFeed {
  readonly connectedAt: number;
  readonly sessionId: string;
}

export interface CompanionState {
  /** True if a companion holds the lease, is sending heartbeats and is connected to Discord. */
  readonly online: boolean;
  readonly refusedIntents: readonly PrivilegedIntent[];
  /** What the companion is too old to do. If this isn't empty, it needs an update. */
  readonly missingCapabilities: readonly CompanionCapability[];
  /** For the framework's role cache: the current feed, if it has delivered every role change in this server. */
  readonly roleFeed?: EventFeed;
}

/** The metrics are null if no companion replied. */
export interface ShardStatus extends CompanionState {
  readonly standbys: number;
  /** 0 until a companion has been active. */
  readonly term: number;
  /** Also null until the first heartbeat, which can be up to 41 s after connecting. */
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

/** The companion, as one server sees it. Each call is a billed request to the link, so avoid making one per event. */
export interface Companion {
  /** The state of the shard that carries this server. */
  state(): Promise<CompanionState>;
  /** The state of all shards, with metrics for a status page. */
  status(): Promise<CompanionStatus>;
  /**
   * Throws a `UserError` if the companion is offline, too old for this request, or does not reply in time (5 s by
   * default).
   */
  request<Kind extends RequestKind>(kind: Kind, data: RequestData<Kind>, timeoutMs?: number): Promise<ReplyData<Kind>>;
  /** @deprecated Use `request`. */
  order: Companion["request"];
}
