import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { APIApplicationCommand } from "discord-api-types/v10";
import { post, type RawRequest, type SignedRequest, signed } from "./interactions/signing.ts";
import { createApp } from "./rest/app.ts";
import { RateLimits } from "./rest/rate-limits.ts";
import { overwriteCommands } from "./rules/commands.ts";
import { OpenApi } from "./rules/openapi.ts";
import type { Application, ApplicationOptions } from "./world/application.ts";
import { type Fault, type FaultOptions, Faults } from "./world/faults.ts";
import { Guild, type GuildOptions } from "./world/guild.ts";
import { World } from "./world/world.ts";

interface DiscordOptions extends ApplicationOptions {
  /** The folder that holds `discord-openapi.json`. By default `CONFORMANCE_DATA`. */
  conformanceData?: string;
  /** The clock to go by, in place of `Date.now`. */
  now?(): number;
}

/** Starts the simulated Discord by itself, on a loopback port. Most tests use the `sandbox` fixture instead. */
export async function startDiscord({
  conformanceData = process.env.CONFORMANCE_DATA,
  now = () => Date.now(),
  ...options
}: DiscordOptions = {}): Promise<Discord> {
  const openApi = conformanceData ? await OpenApi.load(conformanceData) : undefined;
  // Never close an idle connection under a client that is about to reuse it.
  const server = createServer({ keepAliveTimeout: 0 }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  return new Discord(server, new World(`http://127.0.0.1:${port}`, options, openApi, now));
}

/** A running simulator. */
export class Discord {
  readonly server: Server;
  readonly world: World;
  readonly application: Application;
  /** Also the ID of the bot's user. */
  readonly applicationId: string;
  readonly publicKey: string;
  readonly token: string;
  /** The value for `DISCORD_API_BASE`. */
  readonly apiBase: string;
  readonly events: World["events"];
  readonly gateway: World["gateway"];
  readonly voice: World["voice"];
  readonly guilds: World["guilds"];
  readonly log: World["log"];
  readonly violations: World["violations"];
  /** Faults that apply to a route in every guild. */
  readonly faults = new Faults();
  readonly rateLimits: RateLimits;

  constructor(server: Server, world: World) {
    this.server = server;
    this.world = world;
    this.rateLimits = new RateLimits(world.now);
    this.application = world.application;
    this.applicationId = world.application.id;
    this.publicKey = world.application.publicKey;
    this.token = world.application.token;
    this.apiBase = `${world.origin}/api`;
    this.events = world.events;
    this.gateway = world.gateway;
    this.voice = world.voice;
    this.guilds = world.guilds;
    this.log = world.log;
    this.violations = world.violations;
    server.on("upgrade", (request, socket, head) => this.gateway.upgrade(request, socket, head));
    server.on("request", getRequestListener(createApp(this).fetch, { overrideGlobalObjects: false }));
  }

  get interactionsUrl(): string | undefined {
    return this.application.interactionsUrl;
  }

  set interactionsUrl(url: string | undefined) {
    this.application.interactionsUrl = url;
  }

  createGuild(options: GuildOptions = {}): Guild {
    return new Guild(this.world, options);
  }

  /** Refuses every call, interaction webhooks included, as Discord does after too many invalid requests. */
  banIp(options: Pick<FaultOptions, "retryAfter" | "html"> = {}): Fault {
    return this.faults.inject("/**", { ...options, ipBan: true });
  }

  /** Answers 401 to every call that carries the bot's token, as after a reset in the Developer Portal. */
  rejectToken(): Fault {
    return this.faults.inject("/**", { status: 401, tokenOnly: true });
  }

  /** Performs the bulk overwrite with its validation, but without an HTTP call. */
  registerCommands(commands: unknown, guild?: Guild): APIApplicationCommand[] {
    return overwriteCommands(this.world, commands, guild?.id);
  }

  commandsIn(guild?: Guild): APIApplicationCommand[] {
    return this.application.commandsIn(guild);
  }

  /** Returns the violations so far, and forgets them. */
  takeViolations(): World["violations"] {
    return this.violations.splice(0);
  }

  sign(body: RawRequest["body"], timestamp: string): string {
    return this.application.sign(body, timestamp);
  }

  /** Signs any JSON as Discord would have at `time`. */
  signed(payload: unknown, time: number = this.world.now()): SignedRequest {
    return signed(this.application, payload, time);
  }

  /** Sends this request unchanged to the interactions endpoint, and returns the raw response. */
  post(request: RawRequest): Promise<Response> {
    return post(this.interactionsUrl, request, 30_000);
  }

  async close(): Promise<void> {
    for (const { faults } of [this, ...this.guilds.values()]) faults.liftAll();
    this.gateway.dropConnections();
    await this.voice.close();
    this.server.close();
    this.server.closeAllConnections();
  }
}
