import { DurableObject } from "cloudflare:workers";
import type { Bot } from "../../framework/services/bot.ts";
import {
  CAPABILITIES,
  type CompanionFrame,
  getShardId,
  handshakeSchema,
  isPrivilegedIntent,
  parseCompanionFrame,
} from "../../platform/link/protocol.ts";
import { configure } from "../app-context.ts";
import type { Env } from "../env.ts";
import { BotStatus } from "../link/bot-status.ts";
import { forwardEvents } from "../link/forward-events.ts";
import { LeaseManager } from "../link/lease-manager.ts";
import { Peer } from "../link/peer.ts";
import { type CompanionRequest, offlineResult, PendingRequests } from "../link/pending-requests.ts";
import { getLink, type LinkState } from "../link/status.ts";
import { VoiceGuilds } from "../link/voice-guilds.ts";

/**
 * The link for one shard, named by the shard's number. It chooses the active companion, receives its events and sends
 * it requests.
 */
export abstract class CompanionLinkObject extends DurableObject<Env> {
  protected abstract readonly bot: Bot;
  readonly #leases = new LeaseManager(this.ctx);
  readonly #requests = new PendingRequests();
  readonly #voiceGuilds = new VoiceGuilds(this.ctx.storage.kv);

  /** The route has already authenticated the companion and validated its handshake. */
  override fetch(request: Request): Response {
    const { 0: client, 1: server } = new WebSocketPair();
    this.#leases.accept(server, handshakeSchema.parse(Object.fromEntries(new URL(request.url).searchParams)));
    return new Response(null, { status: 101, webSocket: client });
  }

  override async webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    const peer = new Peer(this.ctx, socket);
    const frame = typeof message === "string" ? parseCompanionFrame(message) : undefined;
    if (!frame) configure(this.bot, this.env).log.warn("Ignored a frame that this Worker cannot read");
    else if (frame.type === "claim") await this.#handleClaim(peer, frame.heldTerm);
    else if (frame.term === this.#leases.term && this.#leases.holds(peer)) await this.#handleHolderFrame(peer, frame);
    else peer.send({ type: "standby" });
  }

  override webSocketClose(socket: WebSocket): void {
    this.#leases.disconnect(new Peer(this.ctx, socket), "Closed");
  }

  override webSocketError(socket: WebSocket): void {
    this.webSocketClose(socket);
  }

  /** The state of this shard, or of the shard that carries this server. */
  async state(guildId: string | null = null): Promise<LinkState> {
    const other = this.#findOtherLink(guildId);
    if (other) return other.state(guildId);
    const { holder, standbys, term, shardCount } = this.#leases;
    const gateway = holder?.isAlive ? holder.info.gateway : undefined;
    return {
      online: gateway?.connected ?? false,
      refusedIntents: gateway?.refusedIntents.filter(isPrivilegedIntent) ?? [],
      missingCapabilities: gateway ? CAPABILITIES.filter((name) => !gateway.capabilities?.includes(name)) : [],
      roleFeed: gateway && guildId ? holder?.findRoleFeed(guildId) : undefined,
      standbys: standbys.length,
      term,
      shardCount,
    };
  }

  /**
   * Sends a request to the companion, and returns its `RequestResult` as JSON. The method keeps its released name,
   * because objects of two releases can call each other during a deploy.
   */
  async order(request: CompanionRequest, timeoutMs: number): Promise<string> {
    if (request.kind === "setStatus") return this.#setStatus({ ...request, guildId: null });
    const other = this.#findOtherLink(request.guildId);
    if (other) return other.order(request, timeoutMs);
    const { holder, term } = this.#leases;
    const result = holder?.isAlive
      ? this.#requests.send(holder, term, request, timeoutMs)
      : Promise.resolve(offlineResult);
    return JSON.stringify(await this.#voiceGuilds.track(request, result));
  }

  get #status(): BotStatus {
    return new BotStatus(this.ctx.storage.kv, configure(this.bot, this.env).config);
  }

  /** The status is stored for every shard, so setting it succeeds even with no companion. */
  async #setStatus(request: CompanionRequest): Promise<string> {
    this.#status.setOverride(request);
    const { holder } = this.#leases;
    if (holder) this.#sendStatus(holder);
    await this.#shareStatus();
    return JSON.stringify({ ok: true, data: {} });
  }

  /** Link 0 passes the status on to the other links. They only store it, so they need no timeout. */
  async #shareStatus(): Promise<void> {
    const request = this.#status.override;
    if (!request || this.ctx.id.name !== "0") return;
    const others = Array.from({ length: this.#leases.shardCount - 1 }, (_, index) => getLink(this.env, index + 1));
    await Promise.all(others.map((link) => link.order(request, 0)));
  }

  /** Discord forgets the status when a session ends, and a companion that takes over does not know it. */
  #sendStatus(holder: Peer): void {
    if (!holder.info.gateway?.connected) return;
    holder.send({ type: "order", term: this.#leases.term, id: crypto.randomUUID(), ...this.#status.current });
  }

  /** Servers ask link 0, which always exists and knows how many shards there are. */
  #findOtherLink(guildId: string | null): DurableObjectStub<CompanionLinkObject> | undefined {
    const shard = guildId && this.ctx.id.name === "0" ? getShardId(guildId, this.#leases.shardCount) : 0;
    return shard === 0 ? undefined : getLink(this.env, shard);
  }

  async #handleClaim(peer: Peer, heldTerm: number | null): Promise<void> {
    const shardsBefore = this.#leases.shardCount;
    const lease = this.#leases.claim(peer, heldTerm);
    if (!lease) return peer.send({ type: "standby" });
    const { term, isNew, checkpoint, previousPingAt: since } = lease;
    peer.send({ type: "lease", term, checkpoint, voice: { guildIds: this.#voiceGuilds.guildIds, since } });
    if (isNew) configure(this.bot, this.env).log.info("A companion took the lease", { shard: peer.info.shard, term });
    if (this.#leases.shardCount > shardsBefore) await this.#shareStatus();
  }

  async #handleHolderFrame(peer: Peer, frame: Exclude<CompanionFrame, { type: "claim" }>): Promise<void> {
    switch (frame.type) {
      case "state":
        peer.update({ gateway: frame.state });
        return this.#sendStatus(peer);
      case "pendingRoles":
        return peer.update({ pendingRoles: frame.servers });
      case "reply":
        return this.#requests.settle(frame.id, frame.outcome);
      case "release":
        return this.#leases.release(peer);
      case "batch": {
        const retry = await forwardEvents(this.bot, this.env, frame.events, peer.info.connectedAt);
        const { checkpoint } = frame;
        if (checkpoint && retry.length === 0 && this.#leases.holds(peer)) this.#leases.saveCheckpoint(peer, checkpoint);
        return peer.send({ type: "ack", id: frame.id, retry });
      }
    }
  }
}
