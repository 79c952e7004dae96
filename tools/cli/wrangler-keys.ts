import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { BUILT_ENTRY, CONFIG_MODULE } from "../build/output.ts";
import { formatPath } from "../config/paths.ts";
import { packagePath } from "../package.ts";
import { packageConfig, type WranglerConfig } from "../wrangler.ts";

/** These keys are copied once, and then belong to the operator. */
const OPERATOR_KEYS = ["name", "triggers", "observability", "limits", "vars"];
/** The module rules in wrangler.toml. */
const RELEASE_GLOBS = ["*.js", "**/*.ttf"];
const RELEASE_TSCONFIG = "tools/build/tsconfig.wrangler.json";
const BUILD_COMMAND = /node ("[^"]*|\S*)bin\/edgewise\.js"? build/;

/** This release's wrangler configuration for a bot in `directory`. It uploads Edgewise's own bundle. */
export async function buildReleaseConfig(directory: string): Promise<WranglerConfig> {
  const { tsconfig: _tsconfig, minify: _minify, ...base } = await packageConfig();
  const cli = formatPackagePath("bin/edgewise.js", directory);
  return {
    ...base,
    main: BUILT_ENTRY,
    no_bundle: true,
    alias: { "#config": `./${CONFIG_MODULE}` },
    build: { command: `node ${/^[\w./@-]+$/.test(cli) ? cli : `"${cli}"`} build` },
  };
}

function formatPackagePath(file: string, directory: string): string {
  // With pnpm this is a link, and the folder that it points to is renamed by every upgrade.
  const link = join(directory, "node_modules/edgewise");
  const root = existsSync(link) && realpathSync(link) === packagePath() ? link : packagePath();
  return formatPath(join(root, file), directory);
}

/** Returns the keys that must change to match `release`. The operator's entry point and additions are kept. */
export function findStaleKeys(current: WranglerConfig, release: WranglerConfig, directory: string): WranglerConfig {
  const bindings = mergeLists(release.durable_objects?.bindings, current.durable_objects?.bindings, ({ name }) => name);
  const wanted: WranglerConfig = {
    ...release,
    ...chooseBundler(current, directory),
    build: { ...current.build, command: mergeBuildCommands(release.build?.command ?? "", current.build?.command) },
    alias: { ...current.alias, ...release.alias },
    compatibility_flags: mergeLists(release.compatibility_flags, current.compatibility_flags, (flag) => flag),
    rules: mergeLists(release.rules, current.rules, ({ globs }) => globs.join()),
    durable_objects: { bindings },
    // Cloudflare applies the migrations after the last tag that it has seen, so new ones must go at the end.
    migrations: mergeLists(current.migrations, release.migrations, ({ tag }) => tag),
  };
  // TOML tables have no prototype, which a deep comparison would count as a difference.
  const before = new Map(Object.entries(structuredClone(current)));
  const stale = Object.entries(structuredClone(wanted)).filter(
    ([key, value]) => !OPERATOR_KEYS.includes(key) && !isDeepStrictEqual(before.get(key), value),
  );
  return Object.fromEntries(stale);
}

/** Edgewise's bundle starts much faster, so wrangler bundles the Worker only if the operator's keys require it. */
function chooseBundler(current: WranglerConfig, directory: string): WranglerConfig {
  // wrangler warns if it is asked to minify code that it doesn't bundle.
  if (listBundlerKeys(current, directory).length === 0) return { minify: undefined };
  const main = isCustomEntry(current.main, directory) ? current.main : formatPackagePath("src/index.ts", directory);
  return { main, no_bundle: undefined, minify: current.minify ?? true };
}

/** Lists the keys that the operator has customized and that only wrangler's own bundler reads. */
export function listBundlerKeys(config: WranglerConfig, directory: string): string[] {
  const isCustomized = {
    main: isCustomEntry(config.main, directory),
    alias: Object.keys(config.alias ?? {}).some((name) => name !== "#config"),
    define: Object.keys(config.define ?? {}).length > 0,
    rules: config.rules?.some(({ globs }) => !RELEASE_GLOBS.includes(globs.join())),
    tsconfig: config.tsconfig && config.tsconfig !== RELEASE_TSCONFIG,
    jsx_factory: config.jsx_factory,
    base_dir: config.base_dir,
  };
  return Object.entries(isCustomized).flatMap(([key, value]) => (value ? key : []));
}

/** Whether `main` is the operator's own file, as opposed to the entry point of this or an earlier installation. */
function isCustomEntry(main: string | undefined, directory: string): main is string {
  if (!main || main === BUILT_ENTRY) return false;
  const path = resolve(directory, main);
  const isInPackage = existsSync(join(dirname(path), "../bin/edgewise.js"));
  const isFromRemovedInstall = !existsSync(path) && /^\.\.\/|node_modules\//.test(main);
  return !(/(^|\/)src\/index\.ts$/.test(main) && (isInPackage || isFromRemovedInstall));
}

function mergeBuildCommands(ours: string, current: string | undefined): string {
  if (!current) return ours;
  return BUILD_COMMAND.test(current) ? current.replace(BUILD_COMMAND, () => ours) : `${current} && ${ours}`;
}

/** Returns `first`, followed by the items of `second` that it doesn't have. */
function mergeLists<T>(first: readonly T[] = [], second: readonly T[] = [], getKey: (item: T) => string): T[] {
  return [...first, ...second.filter((item) => !first.some((other) => getKey(other) === getKey(item)))];
}
