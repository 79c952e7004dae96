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
  type Origin,
  personalData,
} from "../../framework/index.ts";
import type { Turn } from "./model/transcript.ts";
import { doneMark } from "./prompt.ts";

const maxExchanges = 10;
const maxHistoryLength = 16_000;
const maxAnswerLength = 4000;

/** A question and its answer. Kept by us, since the channel shows neither a command's prompt nor what was done. */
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
/** An exchange's id, by channel and each message of its answer. A forward must not carry it to another channel. */
const answeredIn = localMap<string>("ai.answers", { lifetime: day });
/** An exchange's id, by channel and member. */
const latest = localMap<string>("ai.latest", { lifetime: 30 * minute });
/** By member. It outlasts any answer that was under way when they erased their data. */
const erasedAt = localMap<number>("ai.erased", { lifetime: hour });

const remembered = personalData.inStorage(exchanges, { whose: (_id, { userId }) => userId });

export const conversations: MemberRecord = {
  ...remembered,
  erase(ctx, userId) {
    erasedAt.set(ctx, userId, Date.now());
    return remembered.erase?.(ctx, userId);
  },
};

/** Replies that would prime the next one: stock refusals, and claims to have no memory or to be another product. */
const poison =
  /\bI(?:['’]m| am) (?:ChatGPT|Claude|Gemini|Grok|DeepSeek)\b|\bI (?:do not|don['’]t|can(?:not|['’]t)) (?:have (?:any |a )?memory|(?:remember|recall) (?:any |our )?(?:previous|past|earlier))|^(?:I['’]m sorry|Sorry)?,? ?(?:but )?I can(?:not|['’]t) (?:help|assist) with/i;

export function remember(ctx: GuildContext, origin: Origin, messageIds: readonly string[], exchange: Exchange): void {
  if (createdAt(origin.id) < (erasedAt.get(ctx, origin.userId) ?? 0)) return;
  exchanges.set(ctx, origin.id, { ...exchange, answer: clip(exchange.answer, maxAnswerLength) });
  for (const id of messageIds) answeredIn.set(ctx, `${origin.channelId}/${id}`, origin.id);
  latest.set(ctx, `${origin.channelId}/${origin.userId}`, origin.id);
}

/** The id of the exchange that this message of ours belongs to. */
export function exchangeOf(ctx: GuildContext, channelId: string, messageId: string): string | undefined {
  return answeredIn.get(ctx, `${channelId}/${messageId}`);
}

/** The id of this member's own last exchange in this channel, if it is recent. */
export function latestExchange(ctx: GuildContext, { channelId, userId }: Origin): string | undefined {
  return latest.get(ctx, `${channelId}/${userId}`);
}

/** That exchange and those before it, oldest first. Past the limits, the oldest are left out. */
export function recall(ctx: GuildContext, id: string | undefined): Exchange[] {
  const chain: Exchange[] = [];
  let length = 0;
  for (let next = id, seen = 0; next !== undefined && seen < maxExchanges; seen++) {
    const exchange = exchanges.get(ctx, next);
    if (!exchange) break;
    length += exchange.question.length + exchange.answer.length;
    if (length > maxHistoryLength && chain.length > 0) break;
    if (!exchange.isRefusal && !poison.test(exchange.answer)) chain.unshift(exchange);
    next = exchange.parentId;
  }
  return chain;
}

export function turnsOf({ question, answer, actions }: Exchange): Turn[] {
  const text = [...actions.map((action) => `${doneMark} ${action}`), answer].join("\n").trim();
  return [
    { role: "user", text: question },
    { role: "assistant", text: text || "…" },
  ];
}
