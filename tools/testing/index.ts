// `edgewise/testing`: runs the bot in `edgewise.config.ts` against a simulated Discord, in Vitest.

import { type TestAPI, vi } from "vitest";
import { CONFIG_FILE, findConfigFile } from "../config/find.ts";
import { OperatorError } from "../operator-error.ts";
import type { FieldValues, Guild, Reply } from "../sandbox/discord/index.ts";
import { type Sandbox, type SandboxOptions, startSandbox } from "../sandbox/index.ts";
import { createTest, type Fixtures } from "./fixtures.ts";
import { fillInSettings } from "./settings.ts";
import type { Limits } from "./watch.ts";

export { describe, expect, vi } from "vitest";
export {
  type Channel,
  ClientRefusal,
  type Discord,
  type FieldValues,
  type Guild,
  InteractionFailed,
  type Message,
  type Person,
  type Reply,
  type Role,
  startDiscord,
  type Thread,
} from "../sandbox/discord/index.ts";
export type { Fixtures, Sandbox, SandboxOptions };

// The first test waits for the Worker to be built, which takes longer than Vitest's default of 5 seconds.
vi.setConfig({ testTimeout: 120_000, hookTimeout: 120_000 });

const featuresByWorld = new WeakMap<Guild["world"], Sandbox["features"]>();

/**
 * Creates a `test` whose sandbox has these options. Call it once, in a module that your test files import.
 *
 * @example
 * export const test = testWith({ variables: { WEATHER_API_KEY: "test" } });
 */
export function testWith({ maxRoundTrips, ...options }: SandboxOptions & Limits): TestAPI<Fixtures> {
  return createTest((own) => startProjectSandbox({ ...options, ...own }), { maxRoundTrips });
}

/**
 * Vitest's `test`, with fixtures that run your bot. A test also fails if the bot breaks Discord's rules or logs an error.
 *
 * @example
 * test("/ping answers", async ({ guild }) => {
 *   const reply = await guild.member.run("ping");
 *   expect(reply.text).toContain("Pong");
 * });
 */
export const test: TestAPI<Fixtures> = testWith({});

/**
 * Fills in a settings section through `/config`, as the server's admin. Fields are identified by their label.
 *
 * @example
 * await configure(guild, "welcome", { Channel: guild.general });
 */
export async function configure(guild: Guild, sectionId: string, values: FieldValues): Promise<Reply> {
  const features = featuresByWorld.get(guild.world) ?? [];
  if (!features.some(({ id }) => id === "config")) {
    throw new Error('configure() uses /config. Add `config` from "edgewise/features" to the bot\'s features.');
  }
  return fillInSettings(features, guild, sectionId, values);
}

async function startProjectSandbox(options: SandboxOptions): Promise<Sandbox> {
  try {
    const sandbox = await startSandbox({ ...options, config: options.config ?? requireConfigFile() });
    featuresByWorld.set(sandbox.guild.world, sandbox.features);
    return sandbox;
  } catch (error) {
    // Vitest prints only an error's message.
    throw error instanceof OperatorError ? new Error(`${error.message}\nFix: ${error.fix}`) : error;
  }
}

function requireConfigFile(): string {
  const file = findConfigFile(process.cwd());
  if (file) return file;
  throw new OperatorError(
    `There's no ${CONFIG_FILE} in ${process.cwd()}.`,
    "Run Vitest in your bot's folder, or pass the file's path to `testWith({ config })`.",
  );
}
