import type { CompanionState, CompanionStatus, ShardStatus } from "../../framework/services/companion.ts";
import { type OrderReply, type Outcome, orderSchemas } from "../../platform/link/protocol.ts";
import type { Env } from "../env.ts";
import type { CompanionLink } from "../objects/companion-link.ts";
import { stubFor } from "../stubs.ts";
import type { Order } from "./pending-orders.ts";

const vitalsTimeoutMs = 1_000;

export interface LinkState extends CompanionState, Pick<ShardStatus, "standbys" | "term"> {
  readonly shardCount: number;
}

export function linkAt(env: Env, shard: number): DurableObjectStub<CompanionLink> {
  return stubFor(env, "COMPANION_LINK", String(shard));
}

export async function sendOrder(
  link: DurableObjectStub<CompanionLink>,
  order: Order,
  timeoutMs: number,
): Promise<Outcome> {
  return JSON.parse(await link.order(order, timeoutMs));
}

/** Over all shards, from what the links already know. */
export async function companionState(env: Env): Promise<CompanionState> {
  return combine(await linkStates(env));
}

/** Asks the active companion for its figures too. It makes no Postgres query. */
export async function companionStatus(env: Env): Promise<CompanionStatus> {
  const states = await linkStates(env);
  const shards = await Promise.all(
    states.map(async ({ online, refusedIntents, standbys, term }, shard): Promise<ShardStatus> => {
      const { gatewayLatencyMs = null, buffered = null, overflow = null } = (await vitalsOf(env, shard)) ?? {};
      return { online, refusedIntents, standbys, term, gatewayLatencyMs, buffered, overflow };
    }),
  );
  const fold = (figure: keyof OrderReply<"vitals">, join: (a: number, b: number) => number): number | null => {
    const known = shards.flatMap((shard) => shard[figure] ?? []);
    return known.length === 0 ? null : known.reduce((a, b) => join(a, b));
  };
  return {
    ...combine(shards),
    standbys: Math.min(...shards.map(({ standbys }) => standbys)),
    term: states[0].term,
    gatewayLatencyMs: fold("gatewayLatencyMs", Math.max),
    buffered: fold("buffered", (a, b) => a + b),
    overflow: fold("overflow", (a, b) => a + b),
    shards,
  };
}

async function linkStates(env: Env): Promise<[LinkState, ...LinkState[]]> {
  const first = await linkAt(env, 0).state();
  const others = Array.from({ length: first.shardCount - 1 }, (_, index) => linkAt(env, index + 1).state());
  return [first, ...(await Promise.all(others))];
}

async function vitalsOf(env: Env, shard: number): Promise<OrderReply<"vitals"> | undefined> {
  const outcome = await sendOrder(linkAt(env, shard), { guildId: null, kind: "vitals", data: {} }, vitalsTimeoutMs);
  return outcome.ok ? orderSchemas.vitals.reply.safeParse(outcome.data).data : undefined;
}

function combine(shards: readonly CompanionState[]): CompanionState {
  return {
    online: shards.every(({ online }) => online),
    refusedIntents: [...new Set(shards.flatMap(({ refusedIntents }) => refusedIntents))],
  };
}
