import { createDecipheriv, randomBytes, randomInt } from "node:crypto";
import type { RemoteInfo } from "node:dgram";
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { VoiceEncryptionMode as Mode } from "discord-api-types/voice/v8";
import type { WebSocket } from "ws";
import type { Channel } from "../world/channel.ts";
import type { Guild } from "../world/guild.ts";

const DISCOVERY_BYTES = 74;
const RTP_HEADER_BYTES = 12;
const RTP_START = 0x8078;
const TAG_BYTES = 16;
const NONCE_BYTES = 4;
/** Audio packets can arrive before the Speaking message on the WebSocket, but by less than a second. */
const MAX_UNANNOUNCED_PACKETS = 50;
const SILENCE = Buffer.from([0xf8, 0xff, 0xfe]);

export interface Frame {
  opus: Buffer;
  /** By `performance.now()`. */
  at: number;
}

/** The bot's connection to one voice channel, including its UDP transport. */
export class Call {
  readonly guild: Guild;
  readonly channel: Channel;
  readonly token: string;
  readonly ssrc = randomInt(1, 2 ** 31);
  readonly key = randomBytes(32);
  socket: WebSocket | undefined;
  /** Where the bot said that it sends from. */
  sender: { address: string; port: number } | undefined;
  mode: Mode | undefined;
  /** Whether it has offered its DAVE key package. No group is ever formed, so its frames carry no DAVE layer. */
  offeredKeys = false;
  /** Whether it has sent Speaking, without which Discord does not know its SSRC. */
  announced = false;
  #unannounced = 0;

  constructor(guild: Guild, channel: Channel, token: string) {
    this.guild = guild;
    this.channel = channel;
    this.token = token;
  }

  /** The response, if the packet is this call's IP discovery request. */
  discover(packet: Buffer, { address, port }: RemoteInfo): Buffer | undefined {
    if (packet.length !== DISCOVERY_BYTES || packet.readUInt32BE(0) !== 0x0001_0046) return undefined;
    if (packet.readUInt32BE(4) !== this.ssrc) return undefined;
    const answer = Buffer.from(packet);
    answer.writeUInt16BE(2, 0);
    answer.write(address, 8);
    answer.writeUInt16BE(port, DISCOVERY_BYTES - 2);
    return answer;
  }

  /** The packet's audio, if it is this call's and listeners would hear it. */
  receive(packet: Buffer, { address, port }: RemoteInfo): Frame | undefined {
    if (packet.length < RTP_HEADER_BYTES + TAG_BYTES + NONCE_BYTES || packet.readUInt16BE(0) !== RTP_START)
      return undefined;
    if (packet.readUInt32BE(8) !== this.ssrc || port !== this.sender?.port || address !== this.sender.address) {
      return undefined;
    }
    if (!this.announced && ++this.#unannounced === MAX_UNANNOUNCED_PACKETS) this.#report("sent audio before Speaking");
    const opus = this.#decrypt(packet);
    if (!opus || opus.equals(SILENCE) || !this.guild.bot.can("Speak", this.channel)) return undefined;
    return { opus, at: performance.now() };
  }

  /** In both modes the header is authenticated, and the nonce's first four bytes come last. */
  #decrypt(packet: Buffer): Buffer | undefined {
    const header = packet.subarray(0, RTP_HEADER_BYTES);
    const sealed = packet.subarray(RTP_HEADER_BYTES, -NONCE_BYTES);
    const nonce = (bytes: number): Buffer => Buffer.concat([packet.subarray(-NONCE_BYTES)], bytes);
    try {
      if (this.mode === Mode.AeadXChaCha20Poly1305RtpSize) {
        return Buffer.from(xchacha20poly1305(this.key, nonce(24), header).decrypt(sealed));
      }
      const decipher = createDecipheriv("aes-256-gcm", this.key, nonce(12))
        .setAAD(header)
        .setAuthTag(sealed.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]);
    } catch {
      this.#report("sent a packet that does not decrypt");
      return undefined;
    }
  }

  #report(problem: string): void {
    this.guild.world.report({ source: "voice", problem, guildId: this.guild.id });
  }
}
