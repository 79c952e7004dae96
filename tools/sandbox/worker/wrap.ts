import { join } from "node:path";
import { build } from "esbuild";
import * as z from "zod";
import type { WrapperState } from "../wrapper/protocol.ts";
import type { Bundle } from "./bundle.ts";

const workerSchema = z.object({
  modules: z.tuple([z.looseObject({ path: z.string() })], z.unknown()),
  durableObjects: z.record(z.string(), z.object({ className: z.string() })),
});

let wrapperSource: Promise<string> | undefined;

/** Puts the sandbox's wrapper in front of a Worker. The Worker's own modules stay exactly as wrangler built them. */
export async function wrapBundle(bundle: Bundle, state: Omit<WrapperState, "bindings">): Promise<Bundle> {
  const { modules, durableObjects } = workerSchema.parse(bundle.worker);
  const main = JSON.stringify(`./${modules[0].path}`);
  const bindings = Object.fromEntries(Object.entries(durableObjects).map(([name, { className }]) => [className, name]));
  const entry = [
    'import { wrapObject, wrapWorker } from "./sandbox-wrapper.js";',
    `import * as worker from ${main};`,
    `export * from ${main};`,
    ...Object.keys(bindings).map((name) => `export const ${name} = wrapObject("${name}", worker.${name});`),
    `export default wrapWorker(worker.default, ${JSON.stringify({ ...state, bindings } satisfies WrapperState)});`,
  ];
  wrapperSource ??= buildWrapper();
  const added = [
    { type: "ESModule", path: "sandbox-entry.js", contents: entry.join("\n") },
    { type: "ESModule", path: "sandbox-wrapper.js", contents: await wrapperSource },
  ];
  return { ...bundle, worker: { ...bundle.worker, modules: [...added, ...modules] } as Bundle["worker"] };
}

async function buildWrapper(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, "../wrapper/index.ts")],
    external: ["cloudflare:*", "node:*"],
    bundle: true,
    write: false,
    format: "esm",
    logLevel: "silent",
  });
  return outputFiles.map(({ text }) => text).join("");
}
