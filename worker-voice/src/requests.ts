import { ActivityType, GatewayOpcodes, PresenceUpdateStatus } from "discord-api-types/v10";
import {
  isRequestKind,
  type LinkFrame,
  type ReplyData,
  type RequestData,
  type RequestKind,
  type RequestResult,
  requestSchemas,
} from "../../src/platform/link/protocol.ts";
import { fetchAttachment } from "./attachments.ts";
import type { EventSender } from "./event-sender.ts";
import { type Gateway, NotConnectedError } from "./gateway.ts";
import { getErrorMessage } from "./log.ts";
import type { VoiceManager } from "./voice/voice-manager.ts";

export interface RequestContext {
  /** Null if the request is for the whole shard. */
  guildId: string | null;
  apiBase: string;
  gateway: Gateway;
  sender: EventSender;
  voice: VoiceManager;
}

type Handlers = {
  [Kind in RequestKind]: (
    context: RequestContext,
    request: RequestData<Kind>,
  ) => ReplyData<Kind> | Promise<ReplyData<Kind>>;
};

const handlers: Handlers = {
  vitals: ({ gateway, sender: { buffer } }) => ({
    gatewayLatencyMs: gateway.latencyMs,
    buffered: buffer.length,
    overflow: buffer.overflow,
  }),
  trackLookup: ({ voice }, request) => voice.lookUp(request),
  voicePlay: (context, state) => context.voice.play(requireGuildId(context), state).then(() => ({})),
  async fetchAttachment({ apiBase }, { url, maxBytes }) {
    return { base64: (await fetchAttachment(url, maxBytes, apiBase)).toString("base64") };
  },
  async setStatus({ gateway }, { text }) {
    const activities = text === "" ? [] : [{ type: ActivityType.Custom, name: "Custom Status", state: text }];
    const presence = { since: null, activities, status: PresenceUpdateStatus.Online, afk: false };
    await gateway.send({ op: GatewayOpcodes.PresenceUpdate, d: presence });
    return {};
  },
  voiceLeave: (context) => context.voice.leave(requireGuildId(context)).then(() => ({})),
};

function requireGuildId({ guildId }: RequestContext): string {
  if (guildId === null) throw new Error("This request needs a server ID.");
  return guildId;
}

export async function handleRequest(
  { kind, data, guildId }: Extract<LinkFrame, { type: "order" }>,
  context: Omit<RequestContext, "guildId">,
): Promise<RequestResult> {
  if (!isRequestKind(kind)) return { ok: false, code: "unsupported", message: `Unknown request: ${kind}` };
  try {
    return { ok: true, data: await runHandler(kind, data, { ...context, guildId }) };
  } catch (error) {
    return {
      ok: false,
      code: error instanceof NotConnectedError ? "offline" : "failed",
      message: getErrorMessage(error),
    };
  }
}

async function runHandler<Kind extends RequestKind>(
  kind: Kind,
  data: unknown,
  context: RequestContext,
): Promise<unknown> {
  return handlers[kind](context, requestSchemas[kind].request.parse(data));
}
