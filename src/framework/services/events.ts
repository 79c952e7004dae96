import type { QueuedEvent } from "../events/payloads.ts";

/** Lets the framework send features events that didn't come from the companion. */
export interface EventPublisher {
  /**
   * Calls `produce` once the features are ready, and delivers its events. What it stores is committed together with
   * their delivery. Throws without calling it if the features can't get ready.
   */
  publish(produce: () => readonly QueuedEvent[]): Promise<void>;
}
