import { DurableObject } from "cloudflare:workers";
import {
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

/** One shard's link, named by the shard's number: chooses the active companion, takes its events, gives it orders. */
export class CompanionLink extends DurableObject<Env> {
  readonly #roster = new LeaseManager(this.ctx);
  readonly #orders = new PendingRequests();
  readonly #inVoice = new VoiceGuilds(this.ctx.storage.kv);

  /** The route has authenticated the companion and checked its greeting. */
  override fetch(request: Request): Response {
    const { 0: client, 1: server } = new WebSocketPair();
    this.#roster.admit(server, handshakeSchema.parse(Object.fromEntries(new URL(request.url).searchParams)));
    return new Response(null, { status: 101, webSocket: client });
  }

  override async webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    const peer = new Peer(this.ctx, socket);
    const frame = typeof message === "string" ? parseCompanionFrame(message) : undefined;
    if (!frame) configure(this.env).log.warn("Ignored a frame that this Worker cannot read");
    else if (frame.type === "claim") await this.#answerClaim(peer, frame.heldTerm);
    else if (frame.term === this.#roster.term && this.#roster.holds(peer)) await this.#hearHolder(peer, frame);
    else peer.send({ type: "standby" });
  }

  override webSocketClose(socket: WebSocket): void {
    this.#roster.dismiss(new Peer(this.ctx, socket), "Closed");
  }

  override webSocketError(socket: WebSocket): void {
    this.webSocketClose(socket);
  }

  /** Of this shard, or of the one that carries this server. */
  async state(guildId: string | null = null): Promise<LinkState> {
    const other = this.#otherLinkFor(guildId);
    if (other) return other.state();
    const { holder, standbys, term, shardCount } = this.#roster;
    const gateway = holder?.isAlive ? holder.notes.gateway : undefined;
    return {
      online: gateway?.connected ?? false,
      refusedIntents: gateway?.refusedIntents.filter(isPrivilegedIntent) ?? [],
      standbys: standbys.length,
      term,
      shardCount,
    };
  }

  /** The order's `Outcome`, as JSON. */
  async order(order: CompanionRequest, timeoutMs: number): Promise<string> {
    if (order.kind === "setStatus") return this.#keepStatus({ ...order, guildId: null });
    const other = this.#otherLinkFor(order.guildId);
    if (other) return other.order(order, timeoutMs);
    const { holder, term } = this.#roster;
    const outcome = holder?.isAlive
      ? this.#orders.send(holder, term, order, timeoutMs)
      : Promise.resolve(offlineResult);
    return JSON.stringify(await this.#inVoice.track(order, outcome));
  }

  get #status(): BotStatus {
    return new BotStatus(this.ctx.storage.kv, configure(this.env).config);
  }

  /** A standing order for every shard, so it succeeds with no companion too. */
  async #keepStatus(order: CompanionRequest): Promise<string> {
    this.#status.setOverride(order);
    const { holder } = this.#roster;
    if (holder) this.#showStatus(holder);
    await this.#shareStatus();
    return JSON.stringify({ ok: true, data: {} });
  }

  /** Link 0 passes it to the others. They only store it, and so need no time to answer. */
  async #shareStatus(): Promise<void> {
    const order = this.#status.override;
    if (!order || this.ctx.id.name !== "0") return;
    const others = Array.from({ length: this.#roster.shardCount - 1 }, (_, index) => getLink(this.env, index + 1));
    await Promise.all(others.map((link) => link.order(order, 0)));
  }

  /** Discord forgets a status with its session, and a companion that takes over has never heard of it. */
  #showStatus(holder: Peer): void {
    if (!holder.notes.gateway?.connected) return;
    holder.send({ type: "order", term: this.#roster.term, id: crypto.randomUUID(), ...this.#status.current });
  }

  /** Servers ask link 0, which always exists and knows how many shards there are. */
  #otherLinkFor(guildId: string | null): DurableObjectStub<CompanionLink> | undefined {
    const shard = guildId && this.ctx.id.name === "0" ? getShardId(guildId, this.#roster.shardCount) : 0;
    return shard === 0 ? undefined : getLink(this.env, shard);
  }

  async #answerClaim(peer: Peer, heldTerm: number | null): Promise<void> {
    const shardsBefore = this.#roster.shardCount;
    const lease = this.#roster.claim(peer, heldTerm);
    if (!lease) return peer.send({ type: "standby" });
    const { term, isNew, checkpoint, formerHeardAt: since } = lease;
    peer.send({ type: "lease", term, checkpoint, voice: { guildIds: this.#inVoice.guildIds, since } });
    if (isNew) configure(this.env).log.info("A companion took the lease", { shard: peer.notes.shard, term });
    if (this.#roster.shardCount > shardsBefore) await this.#shareStatus();
  }

  async #hearHolder(peer: Peer, frame: Exclude<CompanionFrame, { type: "claim" }>): Promise<void> {
    switch (frame.type) {
      case "state":
        peer.note({ gateway: frame.state });
        return this.#showStatus(peer);
      case "reply":
        return this.#orders.settle(frame.id, frame.outcome);
      case "release":
        return this.#roster.release(peer);
      case "batch": {
        const retry = await forwardEvents(this.env, frame.events);
        const { checkpoint } = frame;
        if (checkpoint && retry.length === 0 && this.#roster.holds(peer)) this.#roster.advance(peer, checkpoint);
        return peer.send({ type: "ack", id: frame.id, retry });
      }
    }
  }
}
