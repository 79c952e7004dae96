import { ActivityType, GatewayOpcodes, PresenceUpdateStatus } from "discord-api-types/v10";
import {
  isOrderKind,
  type LinkFrame,
  type OrderKind,
  type OrderReply,
  type OrderRequest,
  type Outcome,
  orderSchemas,
} from "../../src/platform/link/protocol.ts";
import { fetchAttachment } from "./attachments.ts";
import { type Gateway, NotConnected } from "./gateway.ts";
import { messageOf } from "./log.ts";
import type { Outbox } from "./outbox.ts";
import type { Voice } from "./voice/index.ts";

export interface OrderContext {
  /** Null for an order to the shard as a whole. */
  guildId: string | null;
  apiBase: string;
  gateway: Gateway;
  outbox: Outbox;
  voice: Voice;
}

type Handlers = {
  [Kind in OrderKind]: (
    context: OrderContext,
    request: OrderRequest<Kind>,
  ) => OrderReply<Kind> | Promise<OrderReply<Kind>>;
};

const handlers: Handlers = {
  vitals: ({ gateway, outbox: { buffer } }) => ({
    gatewayLatencyMs: gateway.latencyMs,
    buffered: buffer.length,
    overflow: buffer.overflow,
  }),
  trackLookup: ({ voice }, request) => voice.lookUp(request),
  voicePlay: (context, plan) => context.voice.play(serverOf(context), plan).then(() => ({})),
  async fetchAttachment({ apiBase }, { url, maxBytes }) {
    return { base64: (await fetchAttachment(url, maxBytes, apiBase)).toString("base64") };
  },
  async setStatus({ gateway }, { text }) {
    const activities = text === "" ? [] : [{ type: ActivityType.Custom, name: "Custom Status", state: text }];
    const presence = { since: null, activities, status: PresenceUpdateStatus.Online, afk: false };
    await gateway.send({ op: GatewayOpcodes.PresenceUpdate, d: presence });
    return {};
  },
  voiceLeave: (context) => context.voice.leave(serverOf(context)).then(() => ({})),
};

function serverOf({ guildId }: OrderContext): string {
  if (guildId === null) throw new Error("This order is for one server.");
  return guildId;
}

export async function carryOut(
  { kind, data, guildId }: Extract<LinkFrame, { type: "order" }>,
  context: Omit<OrderContext, "guildId">,
): Promise<Outcome> {
  if (!isOrderKind(kind)) return { ok: false, code: "unsupported", message: `Unknown order: ${kind}` };
  try {
    return { ok: true, data: await handle(kind, data, { ...context, guildId }) };
  } catch (error) {
    return { ok: false, code: error instanceof NotConnected ? "offline" : "failed", message: messageOf(error) };
  }
}

async function handle<Kind extends OrderKind>(kind: Kind, data: unknown, context: OrderContext): Promise<unknown> {
  return handlers[kind](context, orderSchemas[kind].request.parse(data));
}
