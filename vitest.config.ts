import { globSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig, type TestProjectInlineConfiguration, type TestUserConfig } from "vitest/config";
import { SlowFirst } from "./test/support/slow-first.ts";

/** `features` is where `edgewise new` puts your own. */
const TESTS = "{src,tools,worker-voice,test,features}/**/*.test.ts";
/** These need Chromium, ffmpeg, yt-dlp or a PostgreSQL server, or are slow by nature. */
const SYSTEM_TESTS = "test/system/**/*.test.ts";
/** Each worker runs a sandbox, which takes over a gigabyte of memory. */
const MAX_WORKERS = 6;
/** A worker lives only for minutes, so optimizing PGlite's wasm or growing the heap in steps does not pay off. */
const V8_FLAGS = ["--liftoff-only", "--single-threaded-gc", "--min-semi-space-size=64", "--max-semi-space-size=64"];
const NO_UNIT_TESTS = ["**/node_modules/**", SYSTEM_TESTS];

/**
 * A sandbox's mocks keep running in their worker between files, where fake timers or a fake `fetch` would break them.
 * So files that fake globals run first, in other workers. A file that uses a sandbox may fake only `Date`.
 */
function findFilesThatFakeGlobals(): string[] {
  return globSync(TESTS, { cwd: import.meta.dirname, exclude: NO_UNIT_TESTS }).filter((path) => {
    const source = readFileSync(`${import.meta.dirname}/${path}`, "utf8");
    return /\bvi\.(useFakeTimers|setSystemTime|stubGlobal)\(/.test(source) && !source.includes('/harness.ts"');
  });
}

function project(name: string, options: TestUserConfig): TestProjectInlineConfiguration {
  return {
    extends: false,
    test: {
      name,
      setupFiles: "test/support/setup.ts",
      // Files in one worker share its modules, and so its sandbox.
      isolate: false,
      execArgv: V8_FLAGS,
      // Tests spend part of their time waiting, which leaves room for one extra worker.
      maxWorkers: Math.min(availableParallelism() + 1, MAX_WORKERS),
      // The first test to need a sandbox also waits for the Worker to be built.
      testTimeout: 120_000,
      hookTimeout: 120_000,
      expect: { poll: { timeout: 20_000, interval: 20 } },
      restoreMocks: true,
      unstubEnvs: true,
      unstubGlobals: true,
      ...options,
    },
  };
}

export default defineConfig(({ mode }) => {
  const faking = findFilesThatFakeGlobals();
  return {
    test: {
      globalSetup: "test/support/global-setup.ts",
      sequence: mode === "system" ? { sequencer: SlowFirst } : {},
      projects:
        mode === "system"
          ? [
              project("system", {
                include: [SYSTEM_TESTS],
                testTimeout: 300_000,
                // These tests wait a long time, and frequent polling takes CPU from the work that they wait for.
                expect: { poll: { timeout: 30_000, interval: 100 } },
              }),
            ]
          : [
              project("fakes", { include: faking, sequence: { groupOrder: 1 } }),
              project("main", {
                include: [TESTS],
                exclude: [...NO_UNIT_TESTS, ...faking],
                sequence: { groupOrder: 2 },
              }),
            ],
    },
  };
});
