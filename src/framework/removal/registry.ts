import type { Config } from "../../platform/config.ts";
import { sharedProcedure } from "../requests/shared-procedure.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";

// One shared object lists the servers that the bot has left, so that cron and the operator need not ask each of them.
const object = "removed-servers";

const removalTimes = localMap<number>("removed-servers");

/** A server that the bot was removed from, and whose data is still kept. */
export interface RemovedServer {
  readonly id: string;
  readonly removedAt: number;
}

/** Oldest first. */
export const listRemovedServers = sharedProcedure<undefined, RemovedServer[]>({
  name: "removed-servers.list",
  object,
  run: (ctx) =>
    removalTimes
      .entries(ctx)
      .map(([id, removedAt]) => ({ id, removedAt }))
      .toSorted((a, b) => a.removedAt - b.removedAt),
});

export const addRemovedServer = sharedProcedure<RemovedServer, void>({
  name: "removed-servers.add",
  object,
  run: (ctx, { id, removedAt }) => removalTimes.set(ctx, id, removedAt),
});

export const forgetRemovedServer = sharedProcedure<string, void>({
  name: "removed-servers.forget",
  object,
  run: (ctx, id) => removalTimes.delete(ctx, id),
});

/** When cron may delete the server's data: never, unless the operator has opted in. */
export function getDeletionTime({ DELETE_DATA_AFTER_DAYS }: Config, { removedAt }: RemovedServer): number | undefined {
  return DELETE_DATA_AFTER_DAYS === undefined ? undefined : removedAt + DELETE_DATA_AFTER_DAYS * day;
}
