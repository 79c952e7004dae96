import { registerHooks, setSourceMapsSupport } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ASSET_LOADERS, type ModuleGraph } from "./module-graph.ts";
import { toFilePath } from "./paths.ts";

/** The CLI only reads what a feature declares, so it needs these modules to exist, but not to work. */
const RUNTIME_MODULES: Readonly<Record<string, string>> = {
  "cloudflare:workers": `
    export const env = {}, exports = {};
    export function waitUntil() {}
    export function withEnv() {}
    export class DurableObject {}
    export class RpcStub {}
    export class RpcTarget {}
    export class WorkerEntrypoint {}
    export class WorkflowEntrypoint {}`,
  "cloudflare:sockets": "export function connect() {}",
  "cloudflare:email": "export class EmailMessage {}",
};

/**
 * Lets Node import the files of `graph`, which were written for a bundler. On its own, Node refuses TypeScript under
 * node_modules, imports without a file extension, assets, and ES modules in a CommonJS folder. Returns the set
 * of ES modules that have been loaded so far.
 */
export function registerModuleHooks(graph: ModuleGraph): ReadonlySet<string> {
  const toCompile = new Set<string>();
  const loadedFiles = new Set<string>();
  setSourceMapsSupport(true, { nodeModules: true });
  registerHooks({
    resolve(specifier, context, nextResolve) {
      const placeholder = RUNTIME_MODULES[specifier];
      if (placeholder) return { url: `data:text/javascript,${encodeURIComponent(placeholder)}`, shortCircuit: true };
      const parent = graph.get(toFilePath(context.parentURL ?? ""));
      const path = parent?.isCommonJs ? "" : (parent?.imports.get(specifier) ?? toFilePath(specifier));
      const file = graph.get(path);
      if (!file) return nextResolve(specifier, context);
      const url = pathToFileURL(path).href;
      if (!file.isCommonJs) toCompile.add(url);
      return { url, shortCircuit: true };
    },
    load(url, context, nextLoad) {
      const isRequired = [...(context.conditions ?? [])].includes("require");
      if (isRequired || !toCompile.has(url)) return nextLoad(url, context);
      loadedFiles.add(toFilePath(url));
      return { format: "module", source: compile(toFilePath(url)), shortCircuit: true };
    },
  });
  return loadedFiles;
}

function compile(path: string): string {
  if (extname(path) === ".wasm") {
    return `import { readFileSync } from "node:fs";
      export default new WebAssembly.Module(readFileSync(${JSON.stringify(path)}));`;
  }
  const { outputFiles } = buildSync({
    entryPoints: [path],
    outfile: `${path}.js`,
    loader: ASSET_LOADERS,
    platform: "node",
    target: "node24",
    format: "esm",
    sourcemap: "inline",
    write: false,
    logLevel: "silent",
  });
  return outputFiles.map(({ text }) => text).join("");
}
