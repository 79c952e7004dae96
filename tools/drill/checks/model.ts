import type { Request } from "../evidence.ts";

/**
 * Among requests that replace one another, finds those that may be in effect at that time. A request is ruled out only
 * if it was refused, or if a later one, sent after it ended, was confirmed.
 */
export function findInEffect<Kind extends Request>(requests: readonly Kind[], at: number): Kind[] {
  const confirmed = requests.filter(({ told, to }) => told === "done" && to <= at);
  return requests.filter(
    (request) =>
      request.told !== "refused" &&
      request.from <= at &&
      !confirmed.some((later) => later !== request && later.from >= request.to),
  );
}
