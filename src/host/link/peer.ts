import {
  type Checkpoint,
  type GatewayState,
  type Handshake,
  LEASE_MS,
  type LinkFrame,
} from "../../platform/link/protocol.ts";

/** Stored as the socket's attachment, which survives hibernation and costs no row write. */
export interface PeerInfo extends Handshake {
  connectedAt: number;
  /** The term granted on this connection. */
  term?: number;
  gateway?: GatewayState;
  checkpoint?: Checkpoint;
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

  send(frame: LinkFrame): void {
    if (this.isOpen) this.#socket.send(JSON.stringify(frame));
  }

  close(reason: string): void {
    if (this.#socket.readyState !== WebSocket.CLOSED) this.#socket.close(1000, reason);
  }
}
