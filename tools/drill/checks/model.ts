import type { Request, Span } from "../evidence.ts";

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

/** How many milliseconds of the span the machine spent stalled. */
export function measureStalls(stalls: readonly Span[], span: Span): number {
  const overlaps = stalls.map(({ from, to }) => Math.min(to, span.to) - Math.max(from, span.from));
  return overlaps.reduce((sum, overlap) => sum + Math.max(overlap, 0), 0);
}
