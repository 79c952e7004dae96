import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { extname, join, parse } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { V4WorkerOptions } from "miniflare";
import { OperatorError } from "../../operator-error.ts";
import { packagePath } from "../../package.ts";
import { packageConfig, runWrangler } from "../../wrangler.ts";

/** The Worker as `wrangler deploy` would upload it, in the form that Miniflare runs. */
export interface Bundle {
  worker: V4WorkerOptions;
  crons: string[];
}

const MODULE_TYPES: Record<string, string> = {
  ".wasm": "CompiledWasm",
  ".bin": "Data",
  ".ttf": "Data",
  ".txt": "Text",
  ".html": "Text",
  ".sql": "Text",
};

interface Sources {
  entry: string | undefined;
  configFile: string | undefined;
}

/**
 * Builds the Worker under `cache`, unless some process has already built it there. By default it has wrangler.toml's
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

async function build(directory: string, { entry, configFile }: Sources): Promise<void> {
  // wrangler looks for .dev.vars and .env beside its configuration, so a copy in an empty folder sees neither.
  const { build: _buildCommand, ...base } = await packageConfig();
  const alias = { ...base.alias, "#config": configFile ?? packagePath("src/bot.ts") };
  const config = { ...base, main: entry ?? base.main, alias };
  const configPath = join(directory, "wrangler.json");
  await writeFile(configPath, JSON.stringify(config));

  const args = ["deploy", "--dry-run", "--config", configPath, "--outdir", "out"];
  const { ok, output } = await runWrangler(args, { cwd: directory });
  if (!ok) throw new OperatorError(`The Worker failed to build:\n${output}`, "Correct the code shown above.");

  const { unstable_getMiniflareWorkerOptions } = await import("wrangler");
  const { modulesRules: _, cronTriggers, ...options } = unstable_getMiniflareWorkerOptions(configPath).workerOptions;
  const assets = (await readdir(join(directory, "out"))).filter((path) => extname(path) in MODULE_TYPES);
  const modules = [
    { type: "ESModule", path: `${parse(config.main).name}.js` },
    ...assets.map((path) => ({ type: MODULE_TYPES[extname(path)], path })),
  ];
  const bundle = { worker: { ...options, name: config.name, modules }, crons: cronTriggers };
  await writeFile(join(directory, "bundle.json"), JSON.stringify(bundle));
}
