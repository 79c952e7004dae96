import type { Feature } from "edgewise";
import type { ListedKind } from "../../src/framework/declarations.ts";
import { describeFeature, frameworkId } from "../../src/framework/feature-checks.ts";
import type { Bot } from "../../src/framework/services/bot.ts";
import { OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";
import { type Declaration, findBuiltInFeatureId } from "./declarations.ts";
import type { FeatureModule } from "./feature-modules.ts";
import { isInside, isInstalledPackage } from "./paths.ts";

interface ManifestKey {
  readonly key: keyof Feature;
  listNames(feature: Feature): readonly string[];
}

const getName = ({ name }: { name: string }): string => name;

const MANIFEST_KEYS: Readonly<Record<ListedKind, ManifestKey>> = {
  component: { key: "components", listNames: ({ components = [] }) => components.map(getName) },
  job: { key: "jobs", listNames: ({ jobs = [] }) => jobs.map(getName) },
  procedure: { key: "procedures", listNames: ({ procedures = [] }) => procedures.map(getName) },
  "shared procedure": {
    key: "sharedProcedures",
    listNames: ({ sharedProcedures = [] }) => sharedProcedures.map(getName),
  },
  "settings section": { key: "settings", listNames: ({ settings = [] }) => settings.map(({ id }) => id) },
  variable: { key: "variables", listNames: ({ variables }) => Object.keys(variables?.declarations ?? {}) },
};

type Listed = Declaration & { readonly kind: ListedKind };

export interface BotCode {
  readonly bot: Bot;
  readonly declarations: readonly Declaration[];
  readonly modules: readonly FeatureModule[];
  /** Whether a file is the operator's or comes from a feature package. Edgewise's own are checked by its tests. */
  shouldCheck(file: string): boolean;
}

/** Throws if something is declared but left out of its manifest, or if two declarations share a storage name. */
export function checkDeclarations(code: BotCode): void {
  assertUniqueStorage(code);
  const missing = findUnlisted(code);
  if (missing.length === 0) return;
  const problems = missing.map(
    ({ kind, name, describePlace }) =>
      `The ${kind} "${name}" is declared at ${describePlace()}, but no feature lists it.`,
  );
  const fixes = missing.map((declaration) => {
    const manifest = `the manifest of ${describeOwner(code, declaration) ?? "its feature"}`;
    return `Add "${declaration.name}" to \`${MANIFEST_KEYS[declaration.kind].key}\` in ${manifest}.`;
  });
  const alternative =
    "If it belongs to a feature that you've left out on purpose, export that feature or stop importing it.";
  throw new OperatorError(problems.join("\n  "), [...fixes, alternative].join("\n     "));
}

function isListedKind(declaration: Declaration): declaration is Listed {
  return declaration.kind in MANIFEST_KEYS;
}

function findUnlisted(code: BotCode): Listed[] {
  const { bot, declarations, modules } = code;
  // A feature that is imported but not in the bot's list is left out on purpose, and so is everything that it lists.
  const features = [...bot.features, ...modules.map(({ feature }) => feature)];
  return declarations
    .filter(isListedKind)
    .filter(({ file }) => code.shouldCheck(file) && !isFrameworkFile(file))
    .filter(({ kind, name }) => !features.some((feature) => MANIFEST_KEYS[kind].listNames(feature).includes(name)))
    .filter(({ file }) => !isInstalledPackage(file) || isSurelyInUse(code, file));
}

/** A package may have features that exist only once a function is called. Operators can't edit it, so we never guess. */
function isSurelyInUse({ bot, modules }: BotCode, file: string): boolean {
  const owner = findOwner(modules, file);
  return owner !== undefined && bot.features.includes(owner.feature) && !owner.exportsFunctions;
}

function assertUniqueStorage(code: BotCode): void {
  const stored = code.declarations
    .filter((declaration) => !isListedKind(declaration))
    // A cached query can be preloaded, and so write to storage, even when its feature isn't listed.
    .filter(({ kind, file }) => kind === "cached query" || !isLeftOut(code, file));
  for (const [label, [first, second]] of Map.groupBy(stored, ({ kind, name }) => `${kind} "${name}"`)) {
    if (!first || !second) continue;
    const describe = (declaration: Declaration): string =>
      `${describeOwner(code, declaration) ?? "your code"} (${declaration.describePlace()})`;
    throw new OperatorError(
      `The ${label} is declared twice, by ${describe(first)} and by ${describe(second)}, so they would overwrite ` +
        "each other's data.",
      "Rename the newer one, for example by starting its name with the feature's ID. To share the data, declare it " +
        "once and import it.",
    );
  }
}

/** Whether the file belongs only to features that are imported but aren't in the bot's list. */
function isLeftOut({ bot, modules }: BotCode, file: string): boolean {
  const builtIn = findBuiltInFeatureId(file);
  const importers = modules.filter(({ files }) => files.includes(file)).map(({ feature }) => feature.id);
  const owners = builtIn ? [builtIn] : isFrameworkFile(file) ? [] : importers;
  return owners.length > 0 && !bot.features.some(({ id }) => owners.includes(id));
}

function describeOwner({ modules }: BotCode, { file }: Declaration): string | undefined {
  const id = isFrameworkFile(file) ? frameworkId : (findBuiltInFeatureId(file) ?? findOwner(modules, file)?.feature.id);
  return id === undefined ? undefined : describeFeature({ id });
}

/** Finds the feature whose module imports the file most directly. */
function findOwner(modules: readonly FeatureModule[], file: string): FeatureModule | undefined {
  const [nearest, next] = modules
    .filter(({ files }) => files.includes(file))
    .toSorted((a, b) => a.files.indexOf(file) - b.files.indexOf(file));
  // One file may define several features, and then we can't tell which.
  return nearest?.files[0] === next?.files[0] ? undefined : nearest;
}

function isFrameworkFile(file: string): boolean {
  return isInside(packagePath("src"), file) && findBuiltInFeatureId(file) === undefined;
}
