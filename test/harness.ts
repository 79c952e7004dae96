// The harness of `edgewise/testing`, set up for the built-in features and for this repository's Vitest config.
import { inject, type TestAPI } from "vitest";
import { type SandboxOptions, startSandbox } from "../tools/sandbox/index.ts";
import { createTest, type Fixtures } from "../tools/testing/fixtures.ts";

export { describe, expect, vi } from "vitest";
export { configure } from "./support/settings.ts";
export type { Fixtures };

/** What every built-in feature must stay within. */
export const limits = { maxRoundTrips: 2 };

/** A `test` whose shared sandbox has these options. Call it once, in a module that the test files import. */
export function testWith(options: SandboxOptions): TestAPI<Fixtures> {
  return createTest((own) => startSandbox({ cacheDirectory: inject("cacheDirectory"), ...options, ...own }), limits);
}

/** After each test, faults are lifted, and the test fails if the bot broke Discord's rules or logged an error. */
export const test = testWith({});

/** Waits for a private answer, which on a busy machine may come only after a public deferral. */
export const refusal = { until: "private" } as const;

/** For `expectErrors`: workerd logs this when a request with a body is cut, even though the Worker catches it. */
export const cutConnection = /Network connection lost/;
