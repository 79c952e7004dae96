import type { Evidence } from "../evidence.ts";
import { measureStalls } from "./model.ts";

/** Leaves time to wait out one of Discord's rate limits. */
const MAX_DELAY_MS = 5_000;

export function* findDatabaseDependence({ moderation, databaseOutage }: Evidence): Generator<string> {
  const { calmFrom = Infinity, to: endedAt = Infinity } = databaseOutage ?? {};
  for (const { label, from, to, told, text } of moderation) {
    const hadNoOtherFault = from >= calmFrom && from < endedAt;
    if (told !== "done" && (hadNoOtherFault || text.includes("database"))) yield `${label} failed: "${text}"`;
    else if (hadNoOtherFault && to > endedAt) yield `${label} wasn't answered until Postgres was back`;
  }
}

export function* findLateUnbans({ expiries, stalls }: Evidence): Generator<string> {
  for (const { subject, dueAt, liftedAt } of expiries) {
    const delay = liftedAt - dueAt - measureStalls(stalls, { from: dueAt, to: liftedAt });
    if (delay === Infinity) yield `The tempban of ${subject} wasn't lifted while Postgres was down`;
    else if (delay > MAX_DELAY_MS) yield `The tempban of ${subject} was lifted ${delay} ms late`;
  }
}
