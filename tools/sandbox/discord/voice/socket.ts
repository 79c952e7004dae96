import { VoiceCloseCodes as Close, VoiceOpcodes as Op } from "discord-api-types/voice/v8";
import type { WebSocket } from "ws";
import * as z from "zod";
import type { Call } from "./call.ts";
import type { VoiceServer } from "./index.ts";

const HEARTBEAT_INTERVAL_MS = 13_750;

/**
 * Close codes that indicate a bug in the bot. A rejected token does not: the bot may have been moved while connecting.
 */
const VIOLATIONS = [
  Close.UnknownOpcode,
  Close.FailedToDecode,
  Close.NotAuthenticated,
  Close.AlreadyAuthenticated,
  Close.UnknownEncryptionMode,
];

const payload = z.object({ op: z.int(), d: z.unknown() });
const credentials = z.object({ server_id: z.string(), session_id: z.string(), token: z.string() });
const identify = credentials.extend({ user_id: z.string(), max_dave_protocol_version: z.int().default(0) });
const heartbeat = z.object({ t: z.number(), seq_ack: z.int() });
const speaking = z.object({ speaking: z.int(), delay: z.int(), ssrc: z.int() });
const protocol = z.object({
  protocol: z.literal("udp"),
  data: z.object({ address: z.string(), port: z.int(), mode: z.string() }),
});

/** One WebSocket to the voice server, in version 8. */
export class VoiceSocket {
  readonly #server: VoiceServer;
  readonly #socket: WebSocket;
  readonly #udpPort: number;
  #call: Call | undefined;

  constructor(
    server: VoiceServer,
    socket: WebSocket,
    { udpPort, version }: { udpPort: number; version: string | null },
  ) {
    this.#server = server;
    this.#socket = socket;
    this.#udpPort = udpPort;
    socket.on("error", () => socket.terminate());
    socket.on("message", (data: Buffer, isBinary) => {
      if (socket.readyState === socket.OPEN)
        this.#closeWith(isBinary ? this.#receiveBinary(data) : this.#receive(data));
    });
    if (version === "8") this.#send(Op.Hello, { heartbeat_interval: HEARTBEAT_INTERVAL_MS });
    else this.#closeWith(Close.FailedToDecode);
  }

  #send(op: Op, d: unknown): undefined {
    this.#socket.send(JSON.stringify({ op, d }));
  }

  #closeWith(code: Close | undefined): void {
    if (code === undefined) return;
    const problem = `closed with ${code} ${Close[code]}`;
    if (VIOLATIONS.includes(code))
      this.#server.world.report({ source: "voice", problem, guildId: this.#call?.guild.id });
    this.#socket.close(code);
  }

  #receiveBinary([op]: Buffer): Close | undefined {
    if (!this.#call) return Close.NotAuthenticated;
    if (op !== Op.DaveMlsKeyPackage) return Close.UnknownOpcode;
    this.#call.offeredKeys = true;
    return undefined;
  }

  #receive(data: Buffer): Close | undefined {
    try {
      return this.#handle(payload.parse(JSON.parse(data.toString())));
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof z.ZodError) return Close.FailedToDecode;
      throw error;
    }
  }

  #handle({ op, d }: z.infer<typeof payload>): Close | undefined {
    const call = this.#call;
    if (op === Op.Heartbeat) return this.#send(Op.HeartbeatAck, { t: heartbeat.parse(d).t });
    if (op === Op.Identify) return call ? Close.AlreadyAuthenticated : this.#identify(identify.parse(d));
    if (op === Op.Resume) return call ? Close.AlreadyAuthenticated : this.#resume(credentials.parse(d));
    if (!call) return Close.NotAuthenticated;
    if (op === Op.Speaking) {
      call.announced = speaking.parse(d).ssrc === call.ssrc;
      return call.announced ? undefined : Close.FailedToDecode;
    }
    if (op !== Op.SelectProtocol) return Close.UnknownOpcode;

    const { mode, ...sender } = protocol.parse(d).data;
    call.mode = this.#server.modes.find((offered) => offered === mode);
    if (!call.mode) return Close.UnknownEncryptionMode;
    call.sender = sender;
    return this.#send(Op.SessionDescription, { mode, secret_key: [...call.key], dave_protocol_version: 1 });
  }

  #callFor({ server_id, session_id, token }: z.infer<typeof credentials>): Call | undefined {
    const call = this.#server.calls.get(server_id);
    return call?.token === token && call.guild.bot.voiceState().session_id === session_id ? call : undefined;
  }

  #identify(given: z.infer<typeof identify>): Close | undefined {
    const call = this.#callFor(given);
    if (!call || given.user_id !== call.guild.bot.id) return Close.AuthenticationFailed;
    if (given.max_dave_protocol_version < this.#server.requiredDaveVersion) {
      return Close.EndToEndEncryptionDAVEProtocolRequired;
    }
    this.#take(call);
    return this.#send(Op.Ready, { ssrc: call.ssrc, ip: "127.0.0.1", port: this.#udpPort, modes: this.#server.modes });
  }

  #resume(given: z.infer<typeof credentials>): Close | undefined {
    const call = this.#callFor(given);
    if (!call?.sender) return Close.SessionNoLongerValid;
    this.#take(call);
    return this.#send(Op.Resumed, null);
  }

  #take(call: Call): void {
    call.socket?.close(Close.SessionNoLongerValid);
    call.socket = this.#socket;
    this.#call = call;
  }
}
