import { AsyncLocalStorage } from "node:async_hooks";

/** Cloudflare's Free plan allows 50 subrequests for each invocation. Five are kept back for reporting a failure. */
const callsPerInvocation = 45;

const usage = new AsyncLocalStorage<{ calls: number }>();

/** Gives `work` a budget of its own. Calls that other work in the same object makes meanwhile do not count. */
export function withCallBudget<T>(work: () => T): T {
  return usage.run({ calls: 0 }, work);
}

/** How many more subrequests the current invocation can safely make. Outside `withCallBudget`, nothing is counted. */
export function callsLeft(): number {
  return Math.max(0, callsPerInvocation - (usage.getStore()?.calls ?? 0));
}

/** `fetch`, counted against the current budget. It never refuses a call, since a paid plan has no such limit. */
export function countedFetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
  const current = usage.getStore();
  if (current) current.calls++;
  return fetch(input, init);
}
