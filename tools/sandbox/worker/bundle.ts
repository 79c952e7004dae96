import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { V4WorkerOptions } from "miniflare";
import { ASSET_TYPES, ENTRY_MODULE } from "../../build/output.ts";
import { packageConfig } from "../../wrangler.ts";

/** The Worker as `wrangler deploy` would upload it, in the form that Miniflare runs. */
export interface Bundle {
  worker: V4WorkerOptions;
  crons: string[];
}

const MODULE_TYPES: Record<string, string> = { ...ASSET_TYPES, ".js": "ESModule" };

interface Sources {
  entry: string | undefined;
  configFile: string | undefined;
}

/**
 * Builds the Worker under `cache`, unless some process has already built it there. By default it has Edgewise's
 * entry point and the built-in features.
 */
export async function bundleWorker(cache: string, entry?: string, configFile?: string): Promise<Bundle> {
  const hash = createHash("sha256").update(`${entry}\n${configFile}`).digest("hex");
  const directory = join(cache, `worker-${hash.slice(0, 8)}`);
  await mkdir(cache, { recursive: true });
  while (!existsSync(directory)) await buildOrWait(directory, { entry, configFile });
  const { worker, crons } = JSON.parse(await readFile(join(directory, "bundle.json"), "utf8"));
  return { worker: { ...worker, rootPath: join(directory, "out") }, crons };
}

/** The process that creates the draft folder does the build. The others wait, which is faster than all building. */
async function buildOrWait(directory: string, sources: Sources): Promise<void> {
  const draft = `${directory}-draft`;
  try {
    await mkdir(draft);
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "EEXIST") return setTimeout(100);
    throw error;
  }
  try {
    if (existsSync(directory)) return;
    await build(draft, sources);
    await rename(draft, directory);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function build(directory: string, sources: Sources): Promise<void> {
  const output = join(directory, "out");
  await (await import("../../build/index.ts")).buildWorker({ ...sources, directory: output });

  // wrangler looks for .dev.vars and .env beside its configuration, so a copy in an empty folder sees neither.
  const { build: _buildCommand, tsconfig: _tsconfig, ...base } = await packageConfig();
  const configPath = join(directory, "wrangler.json");
  await writeFile(configPath, JSON.stringify({ ...base, main: join(output, ENTRY_MODULE) }));

  const { unstable_getMiniflareWorkerOptions } = await import("wrangler");
  const { modulesRules: _, cronTriggers, ...options } = unstable_getMiniflareWorkerOptions(configPath).workerOptions;
  const others = (await readdir(output)).filter((path) => extname(path) in MODULE_TYPES && path !== ENTRY_MODULE);
  const modules = [ENTRY_MODULE, ...others].map((path) => ({ type: MODULE_TYPES[extname(path)], path }));
  const bundle = { worker: { ...options, name: base.name, modules }, crons: cronTriggers };
  await writeFile(join(directory, "bundle.json"), JSON.stringify(bundle));
}
