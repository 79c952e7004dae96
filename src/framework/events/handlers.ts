import type { EventData, EventKind } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";

/** `at` is when the companion received it, in epoch milliseconds. After an outage that is long ago. */
export type GuildEvent<Kind extends EventKind> = EventData<Kind> & { readonly at: number };

/**
 * What a feature does when something happens in a server. It gets each event once, in order, while it is on.
 *
 * What a handler stores, counts or schedules before its first `await` commits with the mark that the event was seen.
 * The rest is not retried after a failure or restart, so work that must happen belongs in a job.
 *
 * While a returned promise is pending, for up to 20 s, the feature's next events wait in storage, at two row writes
 * each. So a handler of a frequent event is not `async`, and returns a promise only when it has something to wait for.
 */
export type EventHandlers = {
  readonly [Kind in EventKind]?: (ctx: GuildContext, event: GuildEvent<Kind>) => unknown;
};

export function callHandler<Kind extends EventKind>(
  handlers: EventHandlers,
  ctx: GuildContext,
  { kind, data, at }: { kind: Kind; data: EventData<Kind>; at: number },
): unknown {
  return handlers[kind]?.(ctx, { ...data, at });
}
