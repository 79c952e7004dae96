import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import type { Feature } from "edgewise";
import { clashError, frameworkId } from "../../src/framework/feature-checks.ts";
import * as frameworkSchema from "../../src/platform/database/schema.ts";

// `defineBot` finds the other clashes. These checks need Drizzle or compare every pair, so the Worker skips them.

interface Endpoint {
  readonly id: string;
  readonly method: string;
  readonly path: string;
}

/** These are matched before any feature's routes. */
const HOST_ENDPOINTS: readonly Endpoint[] = [
  { method: "POST", path: "/interactions" },
  { method: "GET", path: "/health" },
  { method: "GET", path: "/companion" },
  { method: "POST", path: "/operator/reload" },
  { method: "GET", path: "/operator/check" },
  { method: "GET", path: "/operator/discord" },
  { method: "GET", path: "/operator/removed" },
  { method: "DELETE", path: "/operator/servers/:id" },
].map((endpoint) => ({ ...endpoint, id: frameworkId }));

/** A schema may re-export another feature's table, but it can't declare a second table with the same name. */
export function assertUniqueTables(features: readonly Feature[]): void {
  const seen = new Map<string, { id: string; table: PgTable }>();
  for (const { id, schema = {} } of [{ id: frameworkId, schema: frameworkSchema }, ...features]) {
    for (const table of Object.values(schema).filter((exported) => is(exported, PgTable))) {
      const { schema: namespace = "public", name } = getTableConfig(table);
      const first = seen.get(`${namespace}.${name}`) ?? { id, table };
      if (first.table !== table) throw clashError(`table "${name}"`, first, { id });
      seen.set(`${namespace}.${name}`, first);
    }
  }
}

/** Throws if a route could never be reached, because an earlier feature answers the same requests. */
export function assertUniqueRoutes(features: readonly Feature[]): void {
  const earlier = [...HOST_ENDPOINTS];
  for (const { id, routes } of features) {
    // Middleware takes `next` as a second parameter, and passes the request on.
    const handlers = routes?.routes.filter(({ handler }) => handler.length < 2) ?? [];
    const endpoints = handlers.map(({ method, path }) => ({ id, method, path }));
    for (const endpoint of endpoints) {
      const first = earlier.find((other) => shadows(other, endpoint));
      if (first) throw clashError(`route "${endpoint.method} ${endpoint.path}"`, first, endpoint);
    }
    earlier.push(...endpoints);
  }
}

function shadows(first: Endpoint, second: Endpoint): boolean {
  if (first.method !== "ALL" && first.method !== second.method) return false;
  const [pattern = "", path = ""] = [first, second].map((endpoint) => endpoint.path.replace(/:\w+/g, ":"));
  return pattern.endsWith("/*") ? `${path}/`.startsWith(pattern.slice(0, -1)) : pattern === path;
}
