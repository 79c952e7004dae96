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
/** How long to wait for the connection to become ready before leaving and joining again. */
const READY_TIMEOUT_MS = 6_000;
const MAX_ATTEMPTS = 4;
/** The attempt count is reset only after a connection has lasted this long, so one that keeps failing is given up. */
const RECOVERED_MS = 30_000;

export interface VoiceCallOptions {
  guildId: string;
  channelId: string;
  botId: string;
  /** The bot may still be in a channel. It must leave first, because Discord assigns a voice server only on joining. */
  mayBeInVoice: boolean;
  player: AudioPlayer;
  gateway: Pick<Gateway, "send" | "state">;
  log: Log;
}

/**
 * The connection to one server's voice channel. It recovers where it can, and otherwise emits `end` with the cause. The
 * library resumes, follows a change of voice server and rejoins once; a watchdog handles every other failure.
 */
export class VoiceCall extends EventEmitter<{ move: [channelId: string]; end: [problem: MusicProblem | null] }> {
  readonly #options: VoiceCallOptions;
  readonly #connection: VoiceConnection;
  #library: DiscordGatewayAdapterLibraryMethods | undefined;
  #channelId: string;
  /** Until the connection is ready, an event that says the bot has left is the result of our own leave request. */
  #isEstablished = false;
  /** Whether the library's requests to join reach the gateway. */
  #mayRejoin = true;
  /** False during an outage of this server at Discord. */
  #isAvailable = true;
  /** The number of payloads that are waiting for the gateway's rate limit. */
  #unsent = 0;
  #attempts = 1;
  /** When the connection became ready, if it has since the last attempt. */
  #readyAt = Number.POSITIVE_INFINITY;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(options: VoiceCallOptions) {
    super();
    const { guildId, channelId, mayBeInVoice, player, log } = options;
    this.#options = options;
    this.#channelId = channelId;
    if (mayBeInVoice) void this.#send(buildLeavePayload(guildId));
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
    this.#connection.on("stateChange", (before, now) => this.#onStateChange(before, now));
    this.#connection.subscribe(player);
    this.#startWatchdog();
  }

  /** Receives this server's dispatches, and the READY of each gateway session. */
  onDispatch({ t, d }: GatewayDispatchPayload): void {
    if (t === Dispatch.VoiceServerUpdate) this.#library?.onVoiceServerUpdate(d);
    else if (t === Dispatch.VoiceStateUpdate && d.user_id === this.#options.botId) this.#onOwnState(d);
    else if (t === Dispatch.GuildCreate) this.#isAvailable = !d.unavailable;
    else if (t === Dispatch.GuildDelete && d.unavailable) this.#isAvailable = false;
    else if (t === Dispatch.GuildDelete) this.emit("end", null);
    else if (t === Dispatch.Ready) this.#onNewSession(d.guilds);
  }

  /** Closes the connection without telling the gateway. */
  close(): void {
    this.#connection.destroy(false);
  }

  #onOwnState(state: GatewayVoiceStateUpdateDispatchData): void {
    this.#library?.onVoiceStateUpdate(state);
    if (!this.#isEstablished) return;
    if (state.channel_id) this.#updateChannel(state.channel_id);
    else this.emit("end", null);
  }

  #updateChannel(channelId: string): void {
    if (channelId === this.#channelId) return;
    this.#channelId = channelId;
    this.emit("move", channelId);
  }

  /**
   * A call ends with its gateway session. Discord will now remove the bot from the channel, which must not be mistaken
   * for a moderator disconnecting it.
   */
  #onNewSession(guilds: readonly { id: string }[]): void {
    this.#isEstablished = false;
    this.#isAvailable = false;
    if (guilds.some(({ id }) => id === this.#options.guildId)) this.#startWatchdog();
    else this.emit("end", null);
  }

  #onStateChange(before: VoiceConnectionState, now: VoiceConnectionState): void {
    if ("networking" in now && !("networking" in before && before.networking === now.networking)) {
      this.#listenToNetworking(now.networking);
    }
    if (now.status !== Status.Ready && now.status !== Status.Destroyed) {
      this.#startWatchdog();
      return;
    }
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
    if (now.status === Status.Destroyed) return;
    this.#isEstablished = true;
    this.#mayRejoin = true;
    this.#readyAt = performance.now();
    // It may have been moved while it was connecting.
    this.#updateChannel(this.#connection.joinConfig.channelId ?? this.#channelId);
  }

  #listenToNetworking(networking: Networking): void {
    // The library does not expose close codes, and rejoins after all of them except 4014.
    networking.prependOnceListener("close", (code) => this.#onClose(code));
    this.#catchDaveErrors(networking.state);
    networking.on("stateChange", (before, now) => {
      if (getSocket(before) !== getSocket(now)) this.#catchDaveErrors(now);
    });
  }

  /** An unexpected DAVE message makes the library throw inside a socket listener, which would crash the process. */
  #catchDaveErrors(state: NetworkingState): void {
    const socket = getSocket(state);
    const listeners = socket?.listeners("binary") ?? [];
    socket?.removeAllListeners("binary").on("binary", (message) => {
      try {
        for (const listener of listeners) listener(message);
      } catch (error) {
        this.#options.log.warn("Voice encryption failed; rejoining the channel", { cause: getErrorMessage(error) });
        this.#startWatchdog();
      }
    });
  }

  #onClose(code: number): void {
    this.#options.log.info("The voice server closed the connection", { code });
    const problem = FINAL_CLOSES[code];
    // After a terminated call, wait for Discord's voice state: rejoining at once could undo a moderator's disconnect.
    if (problem || code === Close.CallTerminated || this.#connection.rejoinAttempts > 0) this.#mayRejoin = false;
    if (problem) this.emit("end", problem);
  }

  async #send(payload: GatewaySendPayload): Promise<void> {
    const { gateway, log } = this.#options;
    this.#unsent++;
    await gateway
      .send(payload)
      .catch((error) => log.warn("Couldn't send a voice state update", { cause: getErrorMessage(error) }));
    this.#unsent--;
    this.#watchdog?.refresh();
  }

  #startWatchdog(): void {
    this.#watchdog ??= setTimeout(() => this.#rejoin(), READY_TIMEOUT_MS);
  }

  #rejoin(): void {
    const { gateway, guildId } = this.#options;
    this.#watchdog = undefined;
    this.#startWatchdog();
    // Do not count attempts that cannot reach Discord: running out of them would discard the music queue.
    if (this.#unsent > 0 || !gateway.state.connected || !this.#isAvailable) return;
    if (performance.now() - this.#readyAt > RECOVERED_MS + READY_TIMEOUT_MS) this.#attempts = 0;
    this.#readyAt = Number.POSITIVE_INFINITY;
    if (++this.#attempts > MAX_ATTEMPTS) {
      this.emit("end", "no-connection");
      return;
    }
    this.#isEstablished = false;
    this.#mayRejoin = true;
    void this.#send(buildLeavePayload(guildId));
    this.#connection.rejoin({ channelId: this.#channelId, selfDeaf: true, selfMute: false });
  }
}

function getSocket(state: NetworkingState): EventEmitter | undefined {
  return "ws" in state ? state.ws : undefined;
}
