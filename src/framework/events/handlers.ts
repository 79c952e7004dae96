import type { GuildContext } from "../context.ts";
import type { EventPayloads, PreparedEvent } from "./payloads.ts";

type GuildEventKind = keyof EventPayloads;

/**
 * `at` is when the companion received the event, in epoch milliseconds. After an outage, that can be long ago.
 * All features get the same object, so don't change it.
 */
export type GuildEvent<Kind extends GuildEventKind> = EventPayloads[Kind] & { readonly at: number };

/**
 * What a feature does when something happens in a server. While it is on, it gets each event once and in order.
 *
 * Whatever a handler stores, counts or schedules before its first `await` is committed together with the record that
 * the event was seen. The rest is not retried after a failure or restart, so put work that must happen in a job.
 *
 * While a returned promise is pending, for up to 20 seconds, the feature's next events wait in storage at a cost of two
 * row writes each. For a frequent event, don't make the handler `async`: return a promise only when there is one.
 *
 * @example
 * const events: EventHandlers = {
 *   messageCreate(ctx, message) {
 *     if (isHumanMessage(message)) messagesSent.add(ctx, message.author.id);
 *   },
 * };
 */
export type EventHandlers = {
  readonly [Kind in GuildEventKind]?: (ctx: GuildContext, event: GuildEvent<Kind>) => unknown;
};

export function callHandler(handlers: EventHandlers, ctx: GuildContext, event: PreparedEvent): unknown {
  // TypeScript can't tell that the handler and the payload are of the same kind.
  const handler = handlers[event.kind] as ((ctx: GuildContext, event: unknown) => unknown) | undefined;
  return handler?.call(handlers, ctx, event.payload);
}
