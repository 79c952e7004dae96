import { neon, neonConfig } from "@neondatabase/serverless";
import { drizzle, type NeonHttpDatabase } from "drizzle-orm/neon-http";
import type { Config } from "../config.ts";
import { type GetPreamble, withPreamble } from "./preamble.ts";

/** Sets up Drizzle and Neon's driver to send their queries through `fetchQuery`. */
export function createDriver(
  config: Config,
  fetchQuery: (url: string, init: RequestInit) => Promise<Response>,
  getPreamble?: GetPreamble,
): NeonHttpDatabase {
  // The driver accepts these two options only as globals.
  neonConfig.fetchFunction = fetchQuery;
  if (config.NEON_FETCH_ENDPOINT) neonConfig.fetchEndpoint = config.NEON_FETCH_ENDPOINT;
  const client = neon(config.DATABASE_URL);
  return drizzle(getPreamble ? withPreamble(client, getPreamble) : client);
}
