import {
  type Checkpoint,
  type GatewayState,
  type Handshake,
  LEASE_MS,
  type LinkFrame,
} from "../../platform/link/protocol.ts";

/** Kept with the socket, where it outlasts hibernation and costs no row write. */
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

  get notes(): PeerInfo {
    return this.#socket.deserializeAttachment();
  }

  note(changes: Partial<PeerInfo>): void {
    this.#socket.serializeAttachment({ ...this.notes, ...changes });
  }

  get heardAt(): number {
    return this.#state.getWebSocketAutoResponseTimestamp(this.#socket)?.getTime() ?? this.notes.connectedAt;
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  get isAlive(): boolean {
    return this.isOpen && Date.now() - this.heardAt < LEASE_MS;
  }

  send(frame: LinkFrame): void {
    if (this.isOpen) this.#socket.send(JSON.stringify(frame));
  }

  close(reason: string): void {
    if (this.#socket.readyState !== WebSocket.CLOSED) this.#socket.close(1000, reason);
  }
}
