import { randomBytes } from "node:crypto";
import { GatewayCloseCodes, GatewayOpcodes } from "discord-api-types/v10";
import type { Connection } from "./connection.ts";

// Discord publishes neither limit. These are meant to be no more generous than the real ones.
const RESUME_WINDOW_MS = 120_000;
const REPLAY_LIMIT = 4_000;

/** A numbered stream of events. It keeps buffering them for some time after its connection is lost. */
export class Session {
  readonly id = randomBytes(16).toString("hex");
  readonly intents: number;
  readonly shard: [id: number, count: number];
  /** The number of the last event. */
  seq = 0;
  resumes = 0;
  connection: Connection | undefined;
  #detachedAt = 0;
  #replay: string[] = [];

  constructor(connection: Connection, intents: number, shard: [number, number]) {
    this.connection = connection;
    this.intents = intents;
    this.shard = shard;
  }

  get expired(): boolean {
    return !this.connection && Date.now() - this.#detachedAt > RESUME_WINDOW_MS;
  }

  /** Direct messages go to shard 0. */
  carries(guildId = "0"): boolean {
    const [id, count] = this.shard;
    return (BigInt(guildId) >> 22n) % BigInt(count) === BigInt(id);
  }

  dispatch(t: string, d: unknown): void {
    const frame = JSON.stringify({ op: GatewayOpcodes.Dispatch, t, s: ++this.seq, d });
    if (this.#replay.push(frame) > REPLAY_LIMIT) this.#replay.shift();
    this.connection?.sendRaw(frame);
  }

  detach(connection: Connection): void {
    if (this.connection !== connection) return;
    this.connection = undefined;
    this.#detachedAt = Date.now();
  }

  /** Moves the session to this connection and replays what came after `seq`. False if that is no longer possible. */
  resume(connection: Connection, seq: number): boolean {
    const missed = this.seq - seq;
    if (this.expired || missed > this.#replay.length) return false;
    const previous = this.connection;
    this.connection = connection;
    previous?.close(GatewayCloseCodes.UnknownError);
    this.resumes++;
    for (const frame of this.#replay.slice(this.#replay.length - missed)) connection.sendRaw(frame);
    this.dispatch("RESUMED", {});
    return true;
  }
}
