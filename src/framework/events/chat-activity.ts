import type { GuildContext } from "../context.ts";
import { runUnlessInChannels } from "./channel-location.ts";
import { isClaimed, isHumanMessage } from "./messages.ts";
import type { EventPayloads } from "./payloads.ts";

/** Runs `work` if the message counts as activity: a person sent it, it is not a command, and its channel isn't ignored. */
export function runIfChatActivity(
  ctx: GuildContext,
  message: EventPayloads["messageCreate"],
  ignoredChannelIds: readonly string[],
  work: () => unknown,
): unknown {
  if (!isHumanMessage(message) || isClaimed(ctx, message)) return undefined;
  return runUnlessInChannels(ctx, ignoredChannelIds, message, work);
}
