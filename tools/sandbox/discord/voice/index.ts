import { randomBytes } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempDisposable, writeFile } from "node:fs/promises";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getCACertificates, setDefaultCACertificates } from "node:tls";
import { VoiceCloseCodes as Close, VoiceEncryptionMode as Mode } from "discord-api-types/voice/v8";
import { WebSocketServer } from "ws";
import * as z from "zod";
import { listen } from "../../listen.ts";
import type { Guild } from "../world/guild.ts";
import type { World } from "../world/world.ts";
import { Call, type Frame } from "./call.ts";
import { loopbackCertificate } from "./certificate.ts";
import { VoiceSocket } from "./socket.ts";

/** One minute of audio. */
const KEPT_FRAMES = 3_000;

const stateUpdate = z.object({
  guild_id: z.string(),
  channel_id: z.string().nullable(),
  self_mute: z.boolean(),
  self_deaf: z.boolean(),
});

interface Listening {
  endpoint: string;
  certificateFile: string;
}

/** Discord's voice server, for the bot alone. It starts listening when it is first needed. */
export class VoiceServer {
  readonly world: World;
  /** By guild ID. */
  readonly calls = new Map<string, Call>();
  /** A client that offers less is closed with 4017. */
  requiredDaveVersion = 1;
  /** Discord always offers XChaCha20, and AES only where its hardware has it. */
  modes = [Mode.AeadAes256GcmRtpSize, Mode.AeadXChaCha20Poly1305RtpSize];
  readonly #heard = new Map<string, Frame[]>();
  readonly #running = new AsyncDisposableStack();
  #listening: Promise<Listening> | undefined;

  constructor(world: World) {
    this.world = world;
    world.events.on("dispatch", ({ t, d }) => {
      const guild = t === "VOICE_STATE_UPDATE" && world.guilds.get(d.guild_id ?? "");
      if (guild && d.user_id === guild.bot.id) void this.#followBot(guild);
    });
  }

  /** The decrypted Opus packets that the bot has sent to this server's voice channels, up to a minute of them. */
  heardIn({ id }: Pick<Guild, "id">): Frame[] {
    const frames = this.#heard.get(id) ?? [];
    this.#heard.set(id, frames);
    return frames;
  }

  /** For `NODE_EXTRA_CA_CERTS`. */
  async certificateFile(): Promise<string> {
    return (await this.#listen()).certificateFile;
  }

  /** Lets a client in this very process connect. */
  async trustHere(): Promise<void> {
    const { cert } = await loopbackCertificate();
    const trusted = getCACertificates("default");
    if (!trusted.some((each) => each.trim() === cert.trim())) setDefaultCACertificates([...trusted, cert]);
  }

  /** Handles the gateway's opcode 4. Discord sends no response when it declines. */
  onStateUpdate(payload: unknown): void {
    const { guild_id, channel_id, ...flags } = stateUpdate.parse(payload);
    const guild = this.world.guilds.get(guild_id);
    const channel = guild?.channels.find(({ id, isVoice }) => isVoice && id === channel_id);
    if (channel_id === null) guild?.bot.leaveVoice();
    else if (channel && guild?.bot.can("Connect", channel)) guild.bot.joinVoice(channel, flags);
  }

  /** Closes the bot's connection. It can be resumed only after code 4015, which means that the server crashed. */
  hangUp(guild: Guild, code: Close): void {
    this.calls.get(guild.id)?.socket?.close(code);
    if (code !== Close.VoiceServerCrashed) this.calls.delete(guild.id);
  }

  /** The call's server goes away, and another takes it over. */
  async failOver(guild: Guild): Promise<void> {
    this.world.dispatch("VOICE_SERVER_UPDATE", { guild_id: guild.id, token: "", endpoint: null });
    this.hangUp(guild, Close.CallTerminated);
    await this.#followBot(guild);
  }

  async close(): Promise<void> {
    await this.#listening;
    await this.#running.disposeAsync();
  }

  /** Discord assigns a new voice server only when the channel changes, not when the bot rejoins the same one. */
  async #followBot(guild: Guild): Promise<void> {
    const channel = guild.bot.voiceChannel;
    if (this.calls.get(guild.id)?.channel === channel || this.#running.disposed) return;
    this.hangUp(guild, Close.Disconnected);
    if (!channel) return;
    const call = new Call(guild, channel, randomBytes(8).toString("hex"));
    this.calls.set(guild.id, call);
    const { endpoint } = await this.#listen();
    if (this.calls.get(guild.id) !== call) return;
    this.world.dispatch("VOICE_SERVER_UPDATE", { guild_id: guild.id, token: call.token, endpoint });
  }

  #listen(): Promise<Listening> {
    this.#listening ??= this.#start();
    return this.#listening;
  }

  async #start(): Promise<Listening> {
    const running = this.#running;
    const certificate = await loopbackCertificate();
    const certificateFile = join(
      running.use(await mkdtempDisposable(join(tmpdir(), "edgewise-voice-"))).path,
      "ca.pem",
    );
    await writeFile(certificateFile, certificate.cert);

    const udp = running.use(createSocket("udp4"));
    await once(udp.bind(0, "127.0.0.1"), "listening");
    udp.on("message", (packet, from) => {
      for (const call of this.calls.values()) {
        const discovery = call.discover(packet, from);
        if (discovery) udp.send(discovery, from.port, from.address);
        const frame = call.receive(packet, from);
        if (frame && this.heardIn(call.guild).push(frame) > KEPT_FRAMES) this.heardIn(call.guild).shift();
      }
    });

    const server = createServer(certificate);
    new WebSocketServer({ server }).on("connection", (socket, { url = "" }) => {
      new VoiceSocket(this, socket, {
        udpPort: udp.address().port,
        version: new URL(url, "ws://voice").searchParams.get("v"),
      });
    });
    const { url } = running.adopt(await listen(server), ({ close }) => close());
    return { endpoint: new URL(url).host, certificateFile };
  }
}
