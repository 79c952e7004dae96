import type { ModelMessage } from "ai";
import {
  type Attachment,
  clip,
  createdAt,
  day,
  type GuildContext,
  hour,
  localMap,
  type MemberRecord,
  minute,
  personalData,
} from "edgewise";
import type { Origin } from "edgewise/messages";
import { doneMark } from "./prompt.ts";

const maxExchanges = 10;
const maxHistoryLength = 16_000;
const maxAnswerLength = 4000;

/** A question and its answer. It is stored because the channel shows neither a command's prompt nor the actions. */
export interface Exchange {
  readonly userId: string;
  readonly question: string;
  readonly answer: string;
  /** The commands that ran, and how they ended. */
  readonly actions: readonly string[];
  readonly attachments: readonly Attachment[];
  /** The question quotes someone else. */
  readonly quotes: boolean;
  readonly isRefusal: boolean;
  readonly parentId: string | undefined;
}

const exchanges = localMap<Exchange>("ai.exchanges", { lifetime: day });
/** Exchange IDs by channel and answer message. The channel is included so that a forward cannot leak a conversation. */
const exchangesByMessage = localMap<string>("ai.answers", { lifetime: day });
/** The ID of each member's latest exchange, by channel and member. */
const latest = localMap<string>("ai.latest", { lifetime: 30 * minute });
/** When each member erased their data, so that an answer that was still being written is not saved afterwards. */
const erasedAt = localMap<number>("ai.erased", { lifetime: hour });

const exchangeRecord = personalData.inStorage(exchanges, { whose: (_id, { userId }) => userId });

export const conversations: MemberRecord = {
  ...exchangeRecord,
  erase(ctx, userId) {
    erasedAt.set(ctx, userId, Date.now());
    return exchangeRecord.erase?.(ctx, userId);
  },
};

/** Replies that the model would imitate later: stock refusals, and claims to lack memory or be another product. */
const misleadingReply =
  /\bI(?:['’]m| am) (?:ChatGPT|Claude|Gemini|Grok|DeepSeek)\b|\bI (?:do not|don['’]t|can(?:not|['’]t)) (?:have (?:any |a )?memory|(?:remember|recall) (?:any |our )?(?:previous|past|earlier))|^(?:I['’]m sorry|Sorry)?,? ?(?:but )?I can(?:not|['’]t) (?:help|assist) with/i;

export function saveExchange(
  ctx: GuildContext,
  origin: Origin,
  messageIds: readonly string[],
  exchange: Exchange,
): void {
  if (createdAt(origin.id) < (erasedAt.get(ctx, origin.userId) ?? 0)) return;
  exchanges.set(ctx, origin.id, { ...exchange, answer: clip(exchange.answer, maxAnswerLength) });
  for (const id of messageIds) exchangesByMessage.set(ctx, `${origin.channelId}/${id}`, origin.id);
  latest.set(ctx, `${origin.channelId}/${origin.userId}`, origin.id);
}

/** The ID of the exchange that this message from the bot belongs to. */
export function findExchangeByMessage(ctx: GuildContext, channelId: string, messageId: string): string | undefined {
  return exchangesByMessage.get(ctx, `${channelId}/${messageId}`);
}

/** The ID of this member's last exchange in this channel, if it is recent. */
export function findLatestExchange(ctx: GuildContext, { channelId, userId }: Origin): string | undefined {
  return latest.get(ctx, `${channelId}/${userId}`);
}

/** Loads an exchange and the ones before it, oldest first. The oldest are left out if there are too many. */
export function loadHistory(ctx: GuildContext, id: string | undefined): Exchange[] {
  const chain: Exchange[] = [];
  let length = 0;
  for (let next = id, seen = 0; next !== undefined && seen < maxExchanges; seen++) {
    const exchange = exchanges.get(ctx, next);
    if (!exchange) break;
    length += exchange.question.length + exchange.answer.length;
    if (length > maxHistoryLength && chain.length > 0) break;
    if (!exchange.isRefusal && !misleadingReply.test(exchange.answer)) chain.unshift(exchange);
    next = exchange.parentId;
  }
  return chain;
}

export function toTurns({ question, answer, actions }: Exchange): ModelMessage[] {
  const text = [...actions.map((action) => `${doneMark} ${action}`), answer].join("\n").trim();
  return [
    { role: "user", content: question },
    { role: "assistant", content: text || "…" },
  ];
}
