import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type APIGatewayBotInfo, GatewayOpcodes } from "discord-api-types/v10";
import { VoiceCloseCodes } from "discord-api-types/voice/v8";
import { WebSocketServer } from "ws";
import type { Dispatch } from "../world/events.ts";
import type { World } from "../world/world.ts";
import { IdentifyAllowance } from "./allowance.ts";
import { type Command, Connection } from "./connection.ts";
import { filterByIntents, getGuildId } from "./intents.ts";
import type { Session } from "./session.ts";

/** Discord's gateway, in JSON without compression, fed by what happens in the simulated world. */
export class Gateway {
  readonly world: World;
  readonly url: string;
  readonly allowance = new IdentifyAllowance();
  readonly sessions = new Map<string, Session>();
  /** The presence updates, voice state updates and requests that the bot has sent. */
  readonly commands: Command[] = [];
  heartbeatInterval = 41_250;
  recommendedShards = 1;
  /** Intents that are refused even though they are turned on in the Developer Portal. */
  unapprovedIntents = 0;
  /** While true, connections are cut before the handshake. */
  down = false;
  /** Lets tests that share a simulator keep each other's servers off the gateway. */
  serves: (guildId: string) => boolean = () => true;
  readonly #server = new WebSocketServer({ noServer: true });

  constructor(world: World) {
    this.world = world;
    this.url = `${world.origin.replace(/^http/, "ws")}/gateway`;
    world.events.on("dispatch", (dispatch) => {
      for (const session of this.sessions.values()) {
        if (session.expired) this.sessions.delete(session.id);
        else this.#offer(session, dispatch);
      }
    });
  }

  /** The reply to `GET /gateway/bot`. */
  get info(): APIGatewayBotInfo {
    return { url: this.url, shards: this.recommendedShards, session_start_limit: this.allowance.toJSON() };
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { searchParams } = new URL(request.url ?? "/", this.url);
    if (this.down) socket.destroy();
    else this.#server.handleUpgrade(request, socket, head, (client) => new Connection(this, client, searchParams));
  }

  begin(session: Session): void {
    const { application, guilds } = this.world;
    const own = [...guilds.values()].filter(({ id, bot }) => bot.present && this.serves(id) && session.carries(id));
    this.sessions.set(session.id, session);
    session.dispatch("READY", {
      v: 10,
      user: application.bot.toJSON(),
      guilds: own.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: `${this.url}/resume`,
      shard: session.shard,
      application: { id: application.id, flags: application.flags },
    });
    for (const guild of own) this.#offer(session, { t: "GUILD_CREATE", d: guild.toGatewayJSON() });
  }

  report(problem: string): void {
    this.world.report({ source: "gateway", problem, guildId: undefined });
  }

  requestHeartbeat(): void {
    for (const { connection } of this.sessions.values()) connection?.send(GatewayOpcodes.Heartbeat);
  }

  requestReconnect(): void {
    for (const { connection } of this.sessions.values()) connection?.send(GatewayOpcodes.Reconnect);
  }

  /** Ends every session so that it cannot be resumed, and every voice call. Events are lost until the next session. */
  invalidateSessions(): void {
    for (const { connection } of this.sessions.values()) connection?.send(GatewayOpcodes.InvalidSession, false);
    this.sessions.clear();
    const { voice } = this.world;
    for (const { guild } of voice.calls.values()) voice.hangUp(guild, VoiceCloseCodes.Disconnected);
  }

  /** Cuts every connection without a close frame, as a network fault would. */
  dropConnections(): void {
    for (const client of this.#server.clients) client.terminate();
  }

  #offer(session: Session, dispatch: Dispatch): void {
    const guildId = getGuildId(dispatch);
    if (!session.carries(guildId) || (guildId && !this.serves(guildId))) return;
    if (this.#isHidden(dispatch)) return;
    const seen = filterByIntents(session.intents, this.world.application.id, dispatch);
    if (seen) session.dispatch(seen.t, seen.d);
  }

  /** Whether the event happened in a thread that the bot cannot see. */
  #isHidden({ d }: Dispatch): boolean {
    const channel = d && "channel_id" in d ? this.world.channels.get(d.channel_id ?? "") : undefined;
    return channel?.isThread() === true && !channel.guild?.bot.can("ViewChannel", channel);
  }
}
