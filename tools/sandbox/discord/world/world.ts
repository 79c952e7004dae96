import { EventEmitter } from "node:events";
import type { APIAttachment } from "discord-api-types/v10";
import { Gateway } from "../gateway/index.ts";
import type { Interaction } from "../interactions/interaction.ts";
import type { OpenApi } from "../rules/openapi.ts";
import { VoiceServer } from "../voice/index.ts";
import { Application, type ApplicationOptions } from "./application.ts";
import type { Channel } from "./channel.ts";
import type { DiscordEvents, Dispatch, DispatchData, LogEntry, Violation } from "./events.ts";
import type { Guild } from "./guild.ts";
import { Nonces } from "./nonces.ts";
import { snowflake } from "./snowflake.ts";
import type { User } from "./user.ts";

const LOG_SIZE = 10_000;

export const ATTACHMENT_SIZE_LIMIT = 20 * 1024 * 1024;

/** The whole state of one simulated Discord. */
export class World {
  readonly events = new EventEmitter<DiscordEvents>().setMaxListeners(0);
  readonly users = new Map<string, User>();
  readonly guilds = new Map<string, Guild>();
  readonly channels = new Map<string, Channel>();
  /** By token. */
  readonly interactions = new Map<string, Interaction>();
  /** By attachment ID. */
  readonly files = new Map<string, File>();
  /** The IDs of files uploaded to a command or form. Discord's CDN serves only these to a Cloudflare Worker. */
  readonly ephemeralFiles = new Set<string>();
  readonly nonces = new Nonces(() => this.now());
  readonly log: LogEntry[] = [];
  readonly violations: Violation[] = [];
  readonly origin: string;
  /** The time in this world. Only the gateway and voice connections go by real time, as their clients do. */
  readonly now: () => number;
  readonly application: Application;
  readonly gateway: Gateway;
  readonly voice: VoiceServer;
  readonly openApi: OpenApi | undefined;

  constructor(origin: string, options: ApplicationOptions, openApi: OpenApi | undefined, now: () => number) {
    this.now = now;
    this.openApi = openApi;
    this.origin = origin;
    this.application = new Application(this, options);
    this.gateway = new Gateway(this);
    this.voice = new VoiceServer(this);
  }

  createId(): string {
    return snowflake(this.now());
  }

  dispatch<Name extends keyof DispatchData>(t: Name, d: DispatchData[Name]): void {
    this.events.emit("dispatch", { t, d } as Dispatch);
  }

  record(entry: LogEntry): void {
    if (this.log.push(entry) > LOG_SIZE) this.log.shift();
    this.events.emit("log", entry);
  }

  report(violation: Violation): void {
    this.violations.push(violation);
    this.events.emit("violation", violation);
  }

  /** Keeps a file and serves it at the attachment's URL. It doesn't decode images, so a test supplies their size. */
  upload(file: File & { width?: number; height?: number }): APIAttachment {
    const id = this.createId();
    this.files.set(id, file);
    const url = `${this.origin}/attachments/${id}/${encodeURIComponent(file.name)}`;
    const { name: filename, size, type, width, height } = file;
    return {
      id,
      filename,
      size,
      content_type: type || undefined,
      url,
      proxy_url: url,
      ...(width && { width, height }),
    };
  }
}
