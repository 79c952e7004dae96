import { markTransient } from "../../framework/errors/transient.ts";
import { UserError } from "../../framework/errors/user-error.ts";
import { companionOffline, companionOutdated } from "../../framework/events/companion.ts";
import type { Companion } from "../../framework/services/companion.ts";
import { type ReplyData, type RequestData, type RequestKind, requestSchemas } from "../../platform/link/protocol.ts";
import type { Env } from "../env.ts";
import { fetchCompanionStatus, getLink, sendRequest } from "./status.ts";

const requestTimeoutMs = 5_000;

export function connectCompanion(env: Env, guildId: string): Companion {
  async function request<Kind extends RequestKind>(
    kind: Kind,
    data: RequestData<Kind>,
    timeoutMs = requestTimeoutMs,
  ): Promise<ReplyData<Kind>> {
    const result = await sendRequest(getLink(env, 0), { guildId, kind, data }, timeoutMs);
    if (result.ok) return requestSchemas[kind].reply.parse(result.data);
    switch (result.code) {
      case "offline":
        throw companionOffline();
      case "timeout":
        throw markTransient(new UserError("That timed out. Check whether it worked, and try again if it didn't."));
      case "unsupported":
        throw companionOutdated();
      default:
        throw new Error(`The companion failed at ${kind}: ${result.message}`);
    }
  }
  return {
    state: () => getLink(env, 0).state(guildId),
    status: () => fetchCompanionStatus(env),
    request,
    order: request,
  };
}
