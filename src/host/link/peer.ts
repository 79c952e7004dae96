import type { EventFeed } from "../../framework/services/companion.ts";
import {
  type Checkpoint,
  type GatewayState,
  type Handshake,
  LEASE_MS,
  type LinkFrame,
  type PendingServers,
  PING_INTERVAL_MS,
} from "../../platform/link/protocol.ts";

/** One missed ping is enough to stop trusting that every role change has been reported. */
const maxFeedSilenceMs = 2 * PING_INTERVAL_MS;

/** Stored as the socket's attachment, which survives hibernation and costs no row write. */
export interface PeerInfo extends Handshake {
  connectedAt: number;
  /** The term granted on this connection. */
  term?: number;
  gateway?: GatewayState;
  checkpoint?: Checkpoint;
  pendingRoles?: PendingServers;
}

/** One companion's connection, as the link sees it. */
export class Peer {
  readonly #state: DurableObjectState;
  readonly #socket: WebSocket;

  constructor(state: DurableObjectState, socket: WebSocket) {
    this.#state = state;
    this.#socket = socket;
  }

  get info(): PeerInfo {
    return this.#socket.deserializeAttachment();
  }

  update(changes: Partial<PeerInfo>): void {
    this.#socket.serializeAttachment({ ...this.info, ...changes });
  }

  get lastPingAt(): number {
    return this.#state.getWebSocketAutoResponseTimestamp(this.#socket)?.getTime() ?? this.info.connectedAt;
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  get isAlive(): boolean {
    return this.isOpen && Date.now() - this.lastPingAt < LEASE_MS;
  }

  /** The feed that it delivers events on, if it has delivered every role change in this server. */
  findRoleFeed(guildId: string): EventFeed | undefined {
    const { gateway, connectedAt, pendingRoles = [] } = this.info;
    if (!gateway?.connected || !gateway.sessionId || !gateway.capabilities?.includes("serverEvents")) return undefined;
    const isSilent = Date.now() - this.lastPingAt >= maxFeedSilenceMs;
    if (isSilent || pendingRoles === "all" || pendingRoles.includes(guildId)) return undefined;
    return { connectedAt, sessionId: gateway.sessionId };
  }

  send(frame: LinkFrame): void {
    if (this.isOpen) this.#socket.send(JSON.stringify(frame));
  }

  close(reason: string): void {
    if (this.#socket.readyState !== WebSocket.CLOSED) this.#socket.close(1000, reason);
  }
}
