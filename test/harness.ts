// biome-ignore-all lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from its first parameter.
import { isDeepStrictEqual } from "node:util";
import { test as base, inject, type TestAPI } from "vitest";
import type { AttachedCompanion } from "../tools/sandbox/companion/attached.ts";
import { type PostgresServer, startPostgresServer } from "../tools/sandbox/database/server.ts";
import type { Guild } from "../tools/sandbox/discord/index.ts";
import { type Sandbox, type SandboxOptions, startSandbox } from "../tools/sandbox/index.ts";
import { pickGuildId } from "./support/guild-id.ts";
import { perWorker } from "./support/per-worker.ts";
import { type ErrorMatcher, Watch } from "./support/watch.ts";

export { describe, expect, vi } from "vitest";
export { configure } from "./support/settings.ts";

export interface Fixtures {
  /** Shared with the tests that run before and after this one, so look only at your own guild's rows. */
  sandbox: Sandbox;
  /** A new server in `sandbox`. */
  guild: Guild;
  /** Delivers the events of `guild` to the Worker. Without it the companion is offline. */
  companion: AttachedCompanion;
  /** Lets the Worker log errors that match a pattern, or any error if none is given. */
  expectErrors(...patterns: RegExp[]): void;
  /** Starts a sandbox for this test alone, which takes seconds. It is checked and closed afterwards. */
  startSandbox(options?: SandboxOptions): Promise<Sandbox>;
  /** An empty database on a real PostgreSQL server. For system tests. */
  databaseUrl: string;
}

interface Internals {
  expectedErrors: ErrorMatcher[];
  shared: { watch: Watch; close(): Promise<void> };
  postgres: PostgresServer;
}

const postgres = perWorker(startPostgresServer);

function start(options: SandboxOptions = {}): Promise<Sandbox> {
  return startSandbox({ cacheDirectory: inject("cacheDirectory"), ...options });
}

async function check(watch: Watch, expectedErrors: ErrorMatcher[]): Promise<void> {
  const problems = await watch.problems(expectedErrors);
  if (problems.length > 0) throw new Error(problems.join("\n"));
}

/** A `test` whose shared sandbox has these options. Call it once, in a module that the test files import. */
export function testWith(options: SandboxOptions): TestAPI<Fixtures> {
  return base.extend<Fixtures & Internals>({
    shared: perWorker(async () => {
      const sandbox = await start(options);
      return { watch: new Watch(sandbox), close: sandbox.close };
    }),
    postgres,
    expectedErrors: ({}, use) => use([]),
    expectErrors: ({ expectedErrors }, use) =>
      use((...patterns) => {
        expectedErrors.push((line) => patterns.length === 0 || patterns.some((pattern) => line.match(pattern)));
      }),
    databaseUrl: async ({ postgres }, use) => use(await postgres.createDatabase()),
    sandbox: async ({ shared, expectedErrors }, use) => {
      const { sandbox } = shared.watch;
      const variables = { ...sandbox.variables };
      sandbox.discord.rateLimits.reset();
      await use(sandbox);
      try {
        shared.watch.heal();
        await sandbox.retireGuilds();
        await check(shared.watch, expectedErrors);
      } finally {
        await sandbox.resetClock();
        if (!isDeepStrictEqual(variables, sandbox.variables)) await sandbox.restart();
      }
    },
    guild: ({ sandbox }, use) => use(sandbox.discord.createGuild({ id: pickGuildId() })),
    companion: async ({ sandbox, guild }, use) => {
      const companion = await sandbox.upstreams.companions.attach(guild);
      await use(companion);
      await companion.endMusic();
      await companion.stop();
      const errors = companion.logs.filter(({ level }) => level === "error");
      if (errors.length > 0) throw new Error(`The companion logged errors: ${JSON.stringify(errors)}`);
    },
    startSandbox: async ({ expectedErrors }, use) => {
      await using stack = new AsyncDisposableStack();
      await use(async (privateOptions) => {
        const sandbox = stack.adopt(await start({ ...options, ...privateOptions }), ({ close }) => close());
        stack.defer(() => {
          const watch = new Watch(sandbox);
          watch.heal();
          return check(watch, expectedErrors);
        });
        return sandbox;
      });
    },
  });
}

/** After each test, faults are lifted, and the test fails if the bot broke Discord's rules or logged an error. */
export const test = testWith({});

/** Waits for a private answer, which on a busy machine may come only after a public deferral. */
export const refusal = { until: "private" } as const;

/** For `expectErrors`: workerd logs this when a request with a body is cut, even though the Worker catches it. */
export const cutConnection = /Network connection lost/;
