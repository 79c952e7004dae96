import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type BuildFailure, build, formatMessages, type Loader, type Plugin } from "esbuild";
import manifest from "../../package.json" with { type: "json" };
import { OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";
import { formatPath } from "./paths.ts";

export interface SourceFile {
  readonly isCommonJs: boolean;
  /** The absolute path that each of its import specifiers resolves to. */
  readonly imports: ReadonlyMap<string, string>;
}

/** A config file and everything that it imports, by absolute path. Edgewise and its dependencies are left out. */
export type ModuleGraph = ReadonlyMap<string, SourceFile>;

/** The files other than code that wrangler lets a Worker import. */
export const ASSET_LOADERS: Readonly<Record<string, Loader>> = {
  ".wasm": "binary",
  ".bin": "binary",
  ".ttf": "binary",
  ".txt": "text",
  ".html": "text",
  ".sql": "text",
};

/** Follows the imports with esbuild, as wrangler does, so that the CLI accepts the same code as the Worker's build. */
export async function scanImports(configFile: string): Promise<ModuleGraph> {
  const copies = new Map<string | undefined, string>();
  const { metafile } = await build({
    entryPoints: [configFile],
    absWorkingDir: process.cwd(),
    external: ["cloudflare:*", ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })],
    plugins: [recordEdgewiseCopies(copies)],
    loader: ASSET_LOADERS,
    platform: "node",
    format: "esm",
    bundle: true,
    write: false,
    metafile: true,
    logLevel: "silent",
  }).catch(reportCompileErrors);
  assertOneCopy(copies);

  const files = Object.entries(metafile.inputs).map(([path, { format, imports }]): [string, SourceFile] => {
    const resolved = imports.filter(({ external }) => !external);
    const targets = new Map(resolved.map((target) => [target.original ?? target.path, toAbsolutePath(target.path)]));
    return [toAbsolutePath(path), { isCommonJs: format === "cjs", imports: targets }];
  });
  return new Map(files);
}

/** esbuild appends import attributes to a file's path. */
function toAbsolutePath(path: string): string {
  return resolve(path.replace(/ with \{.*\}$/, ""));
}

/** Fills `copies` with the folder of each copy of Edgewise that is imported, and a file that imports it. */
function recordEdgewiseCopies(copies: Map<string | undefined, string>): Plugin {
  return {
    name: "edgewise",
    setup(bundler): void {
      bundler.onResolve({ filter: /^edgewise(\/|$)/ }, async ({ importer, resolveDir, kind, pluginData }) => {
        if (pluginData) return undefined;
        const { path } = await bundler.resolve("edgewise/package.json", { resolveDir, kind, pluginData: true });
        copies.set(existsSync(path) ? dirname(path) : undefined, importer);
        return { external: true };
      });
    },
  };
}

function assertOneCopy(copies: ReadonlyMap<string | undefined, string>): void {
  for (const [copy, importer] of copies) {
    if (copy === undefined) {
      throw new OperatorError(
        `${formatPath(importer)} imports "edgewise", but the package isn't installed where that file can find it.`,
        "Run `npm install` in your bot's folder, and keep your features inside that folder.",
      );
    }
    if (copy === packagePath()) continue;
    throw new OperatorError(
      `There are two copies of Edgewise. This command runs from ${packagePath()}, but ${formatPath(importer)} ` +
        `imports the one in ${copy}.`,
      "Run `npx edgewise` in your bot's folder. If a feature package installed the second copy, run `npm dedupe`, " +
        "and ask its author to list edgewise under peerDependencies.",
    );
  }
}

async function reportCompileErrors(error: unknown): Promise<never> {
  if (!isBuildFailure(error)) throw error;
  const messages = await formatMessages(
    // esbuild's notes advise changing its own options, which operators can't do.
    error.errors.map((message) => ({ ...message, notes: message.notes.filter(({ location }) => location) })),
    { kind: "error" },
  );
  throw new OperatorError(
    `The bot's code doesn't compile:\n\n${messages.join("").trimEnd()}\n`,
    "Correct the code shown above. If a package is missing, install it with `npm install`.",
  );
}

function isBuildFailure(error: unknown): error is BuildFailure {
  return error instanceof Error && "errors" in error && Array.isArray(error.errors);
}
