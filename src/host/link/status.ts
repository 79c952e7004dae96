import type { CompanionState, CompanionStatus, ShardStatus } from "../../framework/services/companion.ts";
import type { ReplyData, RequestResult } from "../../platform/link/protocol.ts";
import type { Env } from "../env.ts";
import type { CompanionLinkObject } from "../objects/companion-link.ts";
import { getStub } from "../stubs.ts";
import type { CompanionRequest } from "./pending-requests.ts";

const vitalsTimeoutMs = 1_000;

export interface LinkState extends CompanionState, Pick<ShardStatus, "standbys" | "term"> {
  readonly shardCount: number;
}

export function getLink(env: Env, shard: number): DurableObjectStub<CompanionLinkObject> {
  return getStub(env, "COMPANION_LINK", String(shard));
}

export async function sendRequest(
  link: DurableObjectStub<CompanionLinkObject>,
  request: CompanionRequest,
  timeoutMs: number,
): Promise<RequestResult> {
  return JSON.parse(await link.order(request, timeoutMs));
}

/** The combined state of all shards. It asks only the links, not the companion. */
export async function fetchCompanionState(env: Env): Promise<CompanionState> {
  return combineStates(await fetchLinkStates(env));
}

/** Also fetches metrics from the active companion. It makes no Postgres query. */
export async function fetchCompanionStatus(env: Env): Promise<CompanionStatus> {
  const states = await fetchLinkStates(env);
  const shards = await Promise.all(
    states.map(async ({ online, refusedIntents, missingCapabilities, standbys, term }, shard): Promise<ShardStatus> => {
      const { gatewayLatencyMs = null, buffered = null, overflow = null } = (await fetchVitals(env, shard)) ?? {};
      return { online, refusedIntents, missingCapabilities, standbys, term, gatewayLatencyMs, buffered, overflow };
    }),
  );
  const aggregate = (metric: keyof ReplyData<"vitals">, join: (a: number, b: number) => number): number | null => {
    const known = shards.flatMap((shard) => shard[metric] ?? []);
    return known.length === 0 ? null : known.reduce((a, b) => join(a, b));
  };
  return {
    ...combineStates(shards),
    standbys: Math.min(...shards.map(({ standbys }) => standbys)),
    term: states[0].term,
    gatewayLatencyMs: aggregate("gatewayLatencyMs", Math.max),
    buffered: aggregate("buffered", (a, b) => a + b),
    overflow: aggregate("overflow", (a, b) => a + b),
    shards,
  };
}

async function fetchLinkStates(env: Env): Promise<[LinkState, ...LinkState[]]> {
  const first = await getLink(env, 0).state();
  const others = Array.from({ length: first.shardCount - 1 }, (_, index) => getLink(env, index + 1).state());
  return [first, ...(await Promise.all(others))];
}

async function fetchVitals(env: Env, shard: number): Promise<ReplyData<"vitals"> | undefined> {
  const result = await sendRequest(getLink(env, shard), { guildId: null, kind: "vitals", data: {} }, vitalsTimeoutMs);
  // Imported here so that the Worker can start without building the protocol's schemas.
  const { requestSchemas } = await import("../../platform/link/protocol.ts");
  return result.ok ? requestSchemas.vitals.reply.safeParse(result.data).data : undefined;
}

function combineStates(shards: readonly CompanionState[]): CompanionState {
  return {
    online: shards.every(({ online }) => online),
    refusedIntents: [...new Set(shards.flatMap(({ refusedIntents }) => refusedIntents))],
    missingCapabilities: [...new Set(shards.flatMap(({ missingCapabilities }) => missingCapabilities))],
  };
}
