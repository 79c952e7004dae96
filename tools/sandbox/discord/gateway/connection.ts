import { GatewayCloseCodes as Close, GatewayOpcodes as Op } from "discord-api-types/v10";
import type { WebSocket } from "ws";
import * as z from "zod";
import type { Gateway } from "./index.ts";
import { canUseIntents, KNOWN_INTENTS } from "./intents.ts";
import { Session } from "./session.ts";

const MAX_PAYLOAD_BYTES = 4_096;
const MAX_SENDS_A_MINUTE = 120;
const MAX_GUILDS_A_SHARD = 2_500;
const COMMANDS = [Op.PresenceUpdate, Op.VoiceStateUpdate, Op.RequestGuildMembers, Op.RequestSoundboardSounds];

/** Close codes that indicate a bug in the bot. The others come from its configuration or from the network. */
const VIOLATIONS = [
  Close.UnknownOpcode,
  Close.DecodeError,
  Close.NotAuthenticated,
  Close.AlreadyAuthenticated,
  Close.InvalidSeq,
  Close.RateLimited,
  Close.InvalidShard,
  Close.InvalidAPIVersion,
  Close.InvalidIntents,
];

const payload = z.object({ op: z.int(), d: z.unknown() });
const heartbeat = z.int().nullable();
const resume = z.object({ token: z.string(), session_id: z.string(), seq: z.int().nonnegative() });
const identify = z.object({
  token: z.string(),
  intents: z.int().nonnegative(),
  properties: z.object({ os: z.string(), browser: z.string(), device: z.string() }),
  shard: z.tuple([z.int(), z.int()]).default([0, 1]),
  large_threshold: z.int().min(50).max(250).optional(),
});

export type Command = z.infer<typeof payload>;

/** One WebSocket to the gateway. */
export class Connection {
  readonly #gateway: Gateway;
  readonly #socket: WebSocket;
  readonly #silence: NodeJS.Timeout;
  #sentAt: number[] = [];
  #session: Session | undefined;

  constructor(gateway: Gateway, socket: WebSocket, query: URLSearchParams) {
    this.#gateway = gateway;
    this.#socket = socket;
    this.#silence = setTimeout(() => this.close(Close.SessionTimedOut), gateway.heartbeatInterval * 1.5);
    socket.on("error", () => socket.terminate());
    socket.on("message", (data) => this.#receive(data.toString()));
    socket.on("close", (code) => {
      clearTimeout(this.#silence);
      if ((code === 1000 || code === 1001) && this.#session?.connection === this) this.#endSession();
      this.#session?.detach(this);
    });
    if (query.get("v") !== "10") this.close(Close.InvalidAPIVersion);
    else if (query.get("encoding") !== "json" || query.has("compress")) this.close(Close.DecodeError);
    else this.send(Op.Hello, { heartbeat_interval: gateway.heartbeatInterval });
  }

  send(op: Op, d: unknown = null): void {
    this.sendRaw(JSON.stringify({ op, d, s: null, t: null }));
  }

  sendRaw(frame: string): void {
    if (this.#socket.readyState === this.#socket.OPEN) this.#socket.send(frame);
  }

  close(code: Close): void {
    if (VIOLATIONS.includes(code)) this.#gateway.report(`closed with ${code} ${Close[code]}`);
    if (code === Close.SessionTimedOut && this.#session?.connection === this) this.#endSession();
    this.#session?.detach(this);
    this.#socket.close(code);
  }

  #endSession(): void {
    if (this.#session) this.#gateway.sessions.delete(this.#session.id);
  }

  #receive(text: string): void {
    if (this.#socket.readyState !== this.#socket.OPEN) return;
    this.#sentAt = [...this.#sentAt.filter((at) => Date.now() - at < 60_000), Date.now()];
    let refusal: Close | undefined;
    try {
      if (Buffer.byteLength(text) > MAX_PAYLOAD_BYTES) refusal = Close.DecodeError;
      else if (this.#sentAt.length > MAX_SENDS_A_MINUTE) refusal = Close.RateLimited;
      else refusal = this.#handle(payload.parse(JSON.parse(text)));
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof z.ZodError)) throw error;
      refusal = Close.DecodeError;
    }
    if (refusal) this.close(refusal);
  }

  #handle({ op, d }: Command): Close | undefined {
    if (op === Op.Identify) return this.#session ? Close.AlreadyAuthenticated : this.#identify(identify.parse(d));
    if (op === Op.Resume) return this.#session ? Close.AlreadyAuthenticated : this.#resume(resume.parse(d));
    if (op === Op.Heartbeat) {
      heartbeat.parse(d);
      this.#silence.refresh();
      this.send(Op.HeartbeatAck);
      return undefined;
    }
    if (!COMMANDS.includes(op)) return Close.UnknownOpcode;
    if (!this.#session) return Close.NotAuthenticated;
    this.#gateway.commands.push({ op, d });
    if (op === Op.VoiceStateUpdate) this.#gateway.world.voice.onStateUpdate(d);
    return undefined;
  }

  #identify({ token, intents, shard }: z.infer<typeof identify>): Close | undefined {
    const gateway = this.#gateway;
    const { application, guilds } = gateway.world;
    const [id, count] = shard;
    if (token !== application.token) return Close.AuthenticationFailed;
    if (id < 0 || id >= count) return Close.InvalidShard;
    if (guilds.size > count * MAX_GUILDS_A_SHARD) return Close.ShardingRequired;
    if (intents & ~KNOWN_INTENTS) return Close.InvalidIntents;

    const verdict = gateway.allowance.spend(id);
    if (verdict === "exhausted") {
      gateway.report("ran out of identifies, for which Discord resets the token");
      return Close.AuthenticationFailed;
    }
    if (verdict === "too soon") {
      this.send(Op.InvalidSession, false);
      return undefined;
    }
    if (!canUseIntents(application, intents) || intents & gateway.unapprovedIntents) return Close.DisallowedIntents;

    this.#session = new Session(this, intents, shard);
    gateway.begin(this.#session);
    return undefined;
  }

  #resume({ token, session_id, seq }: z.infer<typeof resume>): Close | undefined {
    if (token !== this.#gateway.world.application.token) return Close.AuthenticationFailed;
    const session = this.#gateway.sessions.get(session_id);
    if (session && seq > session.seq) return Close.InvalidSeq;
    if (session && !canUseIntents(this.#gateway.world.application, session.intents)) return Close.DisallowedIntents;
    if (session?.resume(this, seq)) this.#session = session;
    else this.send(Op.InvalidSession, false);
    return undefined;
  }
}
