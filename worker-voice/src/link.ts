import { EventEmitter } from "node:events";
import { WebSocket } from "ws";
import {
  type CompanionFrame,
  type Handshake,
  LEASE_MS,
  type LinkFrame,
  PING,
  PING_INTERVAL_MS,
  PONG,
  parseLinkFrame,
} from "../../src/platform/link/protocol.ts";
import type { Config } from "./config.ts";
import type { Log } from "./log.ts";

/**
 * Much shorter than the lease, so that after an outage the active companion reconnects before a standby can take over.
 */
const MAX_RECONNECT_DELAY_MS = 3_000;
/** A rejection lasts until the operator fixes it, and each attempt counts against the Worker's request quota. */
const REJECTED_RECONNECT_DELAY_MS = 30_000;

const REJECTION_MESSAGES: Record<number, string> = {
  401: "The Worker rejected COMPANION_SECRET. Set the same value here and on the Worker.",
  404: "WORKER_URL/companion wasn't found. Check WORKER_URL.",
  426: "This companion is newer than the Worker. Deploy the Worker first.",
};

interface LinkEvents {
  open: [];
  close: [];
  frame: [LinkFrame];
  /** The link answered the ping that was sent at this `performance.now()` time. */
  pong: [sentAt: number];
}

/** The WebSocket to the Worker. It sends heartbeats, and reconnects until it is closed. */
export class Link extends EventEmitter<LinkEvents> {
  readonly #url: URL;
  readonly #secret: string;
  readonly #log: Log;
  #socket: WebSocket | undefined;
  #reconnectTimer: NodeJS.Timeout | undefined;
  #failures = 0;
  #closed = false;

  constructor(config: Config, handshake: Handshake, log: Log) {
    super();
    this.#url = new URL("/companion", config.WORKER_URL);
    for (const [name, value] of Object.entries(handshake)) this.#url.searchParams.set(name, String(value));
    this.#secret = config.COMPANION_SECRET;
    this.#log = log;
    this.#connect();
  }

  get connected(): boolean {
    return this.#socket?.readyState === WebSocket.OPEN;
  }

  send(frame: CompanionFrame): boolean {
    if (this.connected) this.#socket?.send(JSON.stringify(frame));
    return this.connected;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#reconnectTimer);
    const socket = this.#socket;
    if (!socket || socket.readyState === WebSocket.CLOSED) return;
    await new Promise((resolve) => socket.once("close", resolve).close(1000));
  }

  #connect(): void {
    const headers = { authorization: `Bearer ${this.#secret}` };
    const socket = new WebSocket(this.#url, { headers, handshakeTimeout: 5_000 });
    this.#socket = socket;
    let rejection: string | undefined;
    let cause: string | undefined;

    socket.on("unexpected-response", (_request, { statusCode = 0 }) => {
      rejection = REJECTION_MESSAGES[statusCode];
      cause = `HTTP ${statusCode}`;
      socket.terminate();
    });
    socket.on("error", ({ message }) => {
      cause ??= message;
    });
    socket.on("open", () => {
      this.#failures = 0;
      this.#log.info("Connected to the Worker");
      this.#listen(socket);
      this.emit("open");
    });
    socket.on("close", (code) => {
      this.emit("close");
      if (this.#closed) return;
      if (rejection) this.#log.error(rejection);
      else if (this.#failures === 0) this.#log.warn("Not connected to the Worker; retrying", { cause: cause ?? code });
      const backoff = Math.min(250 * 2 ** this.#failures++, MAX_RECONNECT_DELAY_MS) * (0.5 + Math.random() / 2);
      this.#reconnectTimer = setTimeout(() => this.#connect(), rejection ? REJECTED_RECONNECT_DELAY_MS : backoff);
    });
  }

  #listen(socket: WebSocket): void {
    const unanswered: number[] = [];
    const ping = (): void => {
      const now = performance.now();
      const oldest = unanswered[0] ?? now;
      unanswered.push(now);
      if (now - oldest > LEASE_MS / 2) socket.terminate();
      else socket.send(PING);
    };
    const heartbeat = setInterval(ping, PING_INTERVAL_MS);
    socket.on("close", () => clearInterval(heartbeat));
    socket.on("message", (data) => {
      const text = data.toString();
      if (text === PONG) return void this.emit("pong", unanswered.shift() ?? 0);
      const frame = parseLinkFrame(text);
      if (frame) this.emit("frame", frame);
      else this.#log.debug("Ignored a message from the Worker that this version doesn't support");
    });
    ping();
  }
}
