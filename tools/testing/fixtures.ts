// biome-ignore-all lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from its first parameter.
import { isDeepStrictEqual } from "node:util";
import { test as base, type TestAPI } from "vitest";
import type { AttachedCompanion } from "../sandbox/companion/attached.ts";
import { type PostgresServer, startPostgresServer } from "../sandbox/database/server.ts";
import type { Guild } from "../sandbox/discord/index.ts";
import type { Sandbox, SandboxOptions } from "../sandbox/index.ts";
import { pickGuildId } from "./guild-id.ts";
import { perWorker } from "./per-worker.ts";
import { type ErrorMatcher, type Limits, Watch } from "./watch.ts";

/** What a test can ask for in its first parameter. */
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
  /** An empty database on a real PostgreSQL server. It needs PostgreSQL's server programs. */
  databaseUrl: string;
}

interface Internals {
  expectedErrors: ErrorMatcher[];
  shared: { watch: Watch; close(): Promise<void> };
  postgres: PostgresServer;
}

const postgres = perWorker(startPostgresServer);

async function check(watch: Watch, expectedErrors: ErrorMatcher[]): Promise<void> {
  const problems = await watch.problems(expectedErrors);
  if (problems.length > 0) throw new Error(problems.join("\n"));
}

/** Builds a `test` with the fixtures. It calls `start` for the shared sandbox, and for each one that a test starts. */
export function createTest(start: (options?: SandboxOptions) => Promise<Sandbox>, limits: Limits): TestAPI<Fixtures> {
  return base.extend<Fixtures & Internals>({
    shared: perWorker(async () => {
      const sandbox = await start();
      return { watch: new Watch(sandbox, limits), close: sandbox.close };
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
      await use(async (options) => {
        const sandbox = stack.adopt(await start(options), ({ close }) => close());
        stack.defer(() => {
          const watch = new Watch(sandbox, limits);
          watch.heal();
          return check(watch, expectedErrors);
        });
        return sandbox;
      });
    },
  });
}
