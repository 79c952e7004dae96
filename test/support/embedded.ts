import type pg from "pg";
import { test as base } from "vitest";
import { withDatabase } from "../../tools/database/connection.ts";
import { type Postgres, startEmbeddedPostgres } from "../../tools/sandbox/database/embedded.ts";
import { perWorker } from "../../tools/testing/per-worker.ts";

export { expect } from "vitest";

/** For tests that need an empty database and no Worker. */
export const test = base.extend<{ embedded: Postgres; client: pg.Client }>({
  embedded: perWorker(startEmbeddedPostgres),
  client: ({ embedded }, use) =>
    withDatabase(embedded.url, async (client) => {
      await client.query("drop schema if exists public, edgewise_meta cascade; create schema public");
      await use(client);
    }),
});
