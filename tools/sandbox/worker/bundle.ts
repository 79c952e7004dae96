import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { extname, join, parse } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { V4WorkerOptions } from "miniflare";
import { OperatorError } from "../../operator-error.ts";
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

/** Builds `entry` (by default wrangler.toml's) under `cache`, unless some process has already built it there. */
export async function bundleWorker(cache: string, entry?: string): Promise<Bundle> {
  const directory = join(cache, `worker-${createHash("sha256").update(String(entry)).digest("hex").slice(0, 8)}`);
  await mkdir(cache, { recursive: true });
  while (!existsSync(directory)) await buildOrWait(directory, entry);
  const { worker, crons } = JSON.parse(await readFile(join(directory, "bundle.json"), "utf8"));
  return { worker: { ...worker, rootPath: join(directory, "out") }, crons };
}

/** The process that creates the draft folder does the build. The others wait, which is faster than all building. */
async function buildOrWait(directory: string, entry?: string): Promise<void> {
  const draft = `${directory}-draft`;
  try {
    await mkdir(draft);
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "EEXIST") return setTimeout(100);
    throw error;
  }
  try {
    if (existsSync(directory)) return;
    await build(draft, entry);
    await rename(draft, directory);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function build(directory: string, entry?: string): Promise<void> {
  // wrangler looks for .dev.vars and .env beside its configuration, so a copy in an empty folder sees neither.
  const base = await packageConfig();
  const config = { ...base, main: entry ?? base.main };
  const configPath = join(directory, "wrangler.json");
  await writeFile(configPath, JSON.stringify(config));

  const args = ["deploy", "--dry-run", "--config", configPath, "--outdir", "out"];
  const { ok, output } = await runWrangler(args, { cwd: directory });
  if (!ok) throw new OperatorError(`The Worker failed to build:\n${output}`, "Fix the error above and start again.");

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
