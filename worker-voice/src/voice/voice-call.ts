import { EventEmitter } from "node:events";
import {
  type AudioPlayer,
  type DiscordGatewayAdapterLibraryMethods,
  joinVoiceChannel,
  type Networking,
  type NetworkingState,
  VoiceConnectionStatus as Status,
  type VoiceConnection,
  type VoiceConnectionState,
} from "@discordjs/voice";
import {
  GatewayDispatchEvents as Dispatch,
  type GatewayDispatchPayload,
  type GatewaySendPayload,
  type GatewayVoiceStateUpdateDispatchData,
} from "discord-api-types/v10";
import { VoiceCloseCodes as Close } from "discord-api-types/voice/v8";
import type { MusicProblem } from "../../../src/platform/link/protocol.ts";
import type { Gateway } from "../gateway.ts";
import { getErrorMessage, type Log } from "../log.ts";
import { buildLeavePayload } from "./payloads.ts";

const FINAL_CLOSES: Record<number, MusicProblem> = {
  [Close.EndToEndEncryptionDAVEProtocolRequired]: "dave-required",
  [Close.RateLimited]: "no-connection",
};
/** How long a connection may be anything but ready before we leave and join again. */
const READY_TIMEOUT_MS = 6_000;
const MAX_ATTEMPTS = 4;
/** A connection has its tries back once it has held for this long, so one that fails again and again ends. */
const RECOVERED_MS = 30_000;

export interface VoiceCallOptions {
  guildId: string;
  channelId: string;
  botId: string;
  /** The bot may be in a channel already, and Discord names a voice server only to one that joins. */
  seated: boolean;
  player: AudioPlayer;
  gateway: Pick<Gateway, "send" | "state">;
  log: Log;
}

/**
 * The connection to one server's voice channel. It mends itself where it can, and else says why it ended.
 * The library resumes, follows a change of voice server, and rejoins once. A watchdog does the rest.
 */
export class VoiceCall extends EventEmitter<{ move: [channelId: string]; end: [problem: MusicProblem | null] }> {
  readonly #options: VoiceCallOptions;
  readonly #connection: VoiceConnection;
  #library: DiscordGatewayAdapterLibraryMethods | undefined;
  #channelId: string;
  /** Until the connection is ready, news that the bot has left is an echo of our own leaving. */
  #settled = false;
  /** Whether the library's requests to join reach the gateway. */
  #mayRejoin = true;
  /** False during an outage of this server at Discord. */
  #isAvailable = true;
  /** Requests that wait for the gateway's rate limit. */
  #unsent = 0;
  #tries = 1;
  /** When it became ready, if it has since the last try. */
  #readyAt = Number.POSITIVE_INFINITY;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(options: VoiceCallOptions) {
    super();
    const { guildId, channelId, seated, player, log } = options;
    this.#options = options;
    this.#channelId = channelId;
    if (seated) void this.#send(buildLeavePayload(guildId));
    this.#connection = joinVoiceChannel({
      guildId,
      channelId,
      selfDeaf: true,
      daveEncryption: true,
      adapterCreator: (library) => {
        this.#library = library;
        return {
          sendPayload: (payload): boolean => {
            if (this.#mayRejoin) void this.#send(payload);
            return this.#mayRejoin;
          },
          destroy(): void {},
        };
      },
    });
    this.#connection.on("error", ({ message }) => log.warn("The voice connection failed", { cause: message }));
    this.#connection.on("stateChange", (before, now) => this.#onChange(before, now));
    this.#connection.subscribe(player);
    this.#watch();
  }

  /** Takes this server's dispatches, and the start of each gateway session. */
  hear({ t, d }: GatewayDispatchPayload): void {
    if (t === Dispatch.VoiceServerUpdate) this.#library?.onVoiceServerUpdate(d);
    else if (t === Dispatch.VoiceStateUpdate && d.user_id === this.#options.botId) this.#onOwnState(d);
    else if (t === Dispatch.GuildCreate) this.#isAvailable = !d.unavailable;
    else if (t === Dispatch.GuildDelete && d.unavailable) this.#isAvailable = false;
    else if (t === Dispatch.GuildDelete) this.emit("end", null);
    else if (t === Dispatch.Ready) this.#onNewSession(d.guilds);
  }

  /** Hangs up, but does not tell the gateway. */
  close(): void {
    this.#connection.destroy(false);
  }

  #onOwnState(state: GatewayVoiceStateUpdateDispatchData): void {
    this.#library?.onVoiceStateUpdate(state);
    if (!this.#settled) return;
    if (state.channel_id) this.#follow(state.channel_id);
    else this.emit("end", null);
  }

  #follow(channelId: string): void {
    if (channelId === this.#channelId) return;
    this.#channelId = channelId;
    this.emit("move", channelId);
  }

  /** A call belongs to its gateway session. Discord now takes the bot out of the channel, and no moderator did that. */
  #onNewSession(guilds: readonly { id: string }[]): void {
    this.#settled = false;
    this.#isAvailable = false;
    if (guilds.some(({ id }) => id === this.#options.guildId)) this.#watch();
    else this.emit("end", null);
  }

  #onChange(before: VoiceConnectionState, now: VoiceConnectionState): void {
    if ("networking" in now && !("networking" in before && before.networking === now.networking)) {
      this.#oversee(now.networking);
    }
    if (now.status !== Status.Ready && now.status !== Status.Destroyed) {
      this.#watch();
      return;
    }
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
    if (now.status === Status.Destroyed) return;
    this.#settled = true;
    this.#mayRejoin = true;
    this.#readyAt = performance.now();
    // It may have been moved while it was connecting.
    this.#follow(this.#connection.joinConfig.channelId ?? this.#channelId);
  }

  #oversee(networking: Networking): void {
    // The library keeps close codes to itself, and answers all but 4014 by joining again.
    networking.prependOnceListener("close", (code) => this.#onClose(code));
    this.#catchDaveFaults(networking.state);
    networking.on("stateChange", (before, now) => {
      if (getSocket(before) !== getSocket(now)) this.#catchDaveFaults(now);
    });
  }

  /** A DAVE message that does not fit makes the library throw in a socket's listener, which would end the process. */
  #catchDaveFaults(state: NetworkingState): void {
    const socket = getSocket(state);
    const listeners = socket?.listeners("binary") ?? [];
    socket?.removeAllListeners("binary").on("binary", (message) => {
      try {
        for (const listener of listeners) listener(message);
      } catch (error) {
        this.#options.log.warn("The voice encryption failed; joining again", { cause: getErrorMessage(error) });
        this.#watch();
      }
    });
  }

  #onClose(code: number): void {
    this.#options.log.info("The voice server hung up", { code });
    const problem = FINAL_CLOSES[code];
    // A call that was terminated waits for Discord's word: to rejoin at once could undo a moderator's disconnect.
    if (problem || code === Close.CallTerminated || this.#connection.rejoinAttempts > 0) this.#mayRejoin = false;
    if (problem) this.emit("end", problem);
  }

  async #send(payload: GatewaySendPayload): Promise<void> {
    const { gateway, log } = this.#options;
    this.#unsent++;
    await gateway
      .send(payload)
      .catch((error) => log.warn("A voice update was not sent", { cause: getErrorMessage(error) }));
    this.#unsent--;
    this.#watchdog?.refresh();
  }

  #watch(): void {
    this.#watchdog ??= setTimeout(() => this.#tryAgain(), READY_TIMEOUT_MS);
  }

  #tryAgain(): void {
    const { gateway, guildId } = this.#options;
    this.#watchdog = undefined;
    this.#watch();
    // A try that Discord could not hear would cost the queue for nothing.
    if (this.#unsent > 0 || !gateway.state.connected || !this.#isAvailable) return;
    if (performance.now() - this.#readyAt > RECOVERED_MS + READY_TIMEOUT_MS) this.#tries = 0;
    this.#readyAt = Number.POSITIVE_INFINITY;
    if (++this.#tries > MAX_ATTEMPTS) {
      this.emit("end", "no-connection");
      return;
    }
    this.#settled = false;
    this.#mayRejoin = true;
    void this.#send(buildLeavePayload(guildId));
    this.#connection.rejoin({ channelId: this.#channelId, selfDeaf: true, selfMute: false });
  }
}

function getSocket(state: NetworkingState): EventEmitter | undefined {
  return "ws" in state ? state.ws : undefined;
}
