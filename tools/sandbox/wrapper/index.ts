// Runs in workerd, around whichever Worker the sandbox was given. It is loaded first, so that the Worker and its
// libraries only ever see the replaced globals.
import { invoke, retire, trackFetchAndTimeouts, trackWaitUntil } from "./activity.ts";
import { serveControl } from "./control.ts";
import type { WrapperState } from "./protocol.ts";
import { jumps, replaceDate } from "./time.ts";

export { wrapObject } from "./objects.ts";

replaceDate();
trackFetchAndTimeouts();

export function wrapWorker(worker: Required<ExportedHandler>, state: WrapperState): ExportedHandler {
  jumps.push(...state.jumps);
  retire(state.retiredGuildIds);
  return {
    ...worker,
    fetch(request, env, ctx) {
      const { pathname } = new URL(request.url);
      if (pathname.startsWith(state.controlPath)) return serveControl(state, request, ctx);
      trackWaitUntil(ctx);
      return invoke(undefined, `${request.method} ${pathname}`, () => worker.fetch(request, env, ctx));
    },
    scheduled(controller, env, ctx) {
      trackWaitUntil(ctx);
      return invoke(undefined, "the cron trigger", () => worker.scheduled(controller, env, ctx));
    },
  };
}
