import { qualifyName } from "./commands/route.ts";
import { DefinitionError } from "./errors/definition-error.ts";
import type { Feature } from "./feature.ts";

/** The ID of the manifest that lists the framework's own declarations. */
export const frameworkId = "framework";

/** Names a feature in an error message. */
export function describeFeature({ id }: Pick<Feature, "id">): string {
  return id === frameworkId ? "Edgewise itself" : `the "${id}" feature`;
}

/** Catches what is easy to get wrong in a list of features, such as a missing `...` or a wrong import. */
export function assertFeatureList(features: readonly Feature[]): void {
  if (typeof features?.findIndex !== "function") {
    throw new DefinitionError("The bot has no list of features.", "Write `defineBot({ features: [myFeature] })`.");
  }
  const position = features.findIndex((feature) => typeof feature?.id !== "string");
  if (position !== -1) {
    throw new DefinitionError(
      `Item ${position + 1} of \`features\` isn't a feature.`,
      Array.isArray(features[position])
        ? "It's a list, so put three dots in front of it, as in `[...builtInFeatures, myFeature]`."
        : "List the feature's manifest, which is the object with its `id`, `title` and `description`.",
    );
  }

  const ids = [frameworkId, ...features.map(({ id }) => id)];
  const repeated = ids.find((id, index) => ids.indexOf(id) !== index);
  if (repeated !== undefined) {
    throw new DefinitionError(
      `The feature "${repeated}" is declared twice.`,
      "List each feature once. If these are two different features, change the `id` of yours, or remove the other " +
        "one from the list.",
    );
  }
}

export function assertRequirementsListed(features: readonly Feature[]): void {
  for (const feature of features) {
    const missing = feature.requires?.find((id) => !features.some((other) => other.id === id));
    if (missing === undefined) continue;
    throw new DefinitionError(
      `The "${feature.id}" feature needs the "${missing}" feature, which isn't in the list.`,
      `Add "${missing}" to \`features\`, or remove "${feature.id}".`,
    );
  }
}

/** Indexes what the features list, and throws if two items have the same name. */
export function indexByName<Item>(
  kind: string,
  features: readonly Feature[],
  list: (feature: Feature) => readonly Item[] | undefined,
  getName: (item: Item) => string,
): Map<string, Item> {
  const index = new Map<string, Item>();
  for (const feature of features) {
    for (const item of list(feature) ?? []) {
      const name = getName(item);
      if (index.has(name)) {
        const first = features.find((other) => list(other)?.some((listed) => getName(listed) === name));
        throw clashError(`${kind} "${name}"`, first ?? feature, feature);
      }
      index.set(name, item);
    }
  }
  return index;
}

/** Discord registers a group as one command, so two groups can't share a name even if their subcommands differ. */
export function assertUniqueTopLevelCommands(features: readonly Feature[]): void {
  indexByName(
    "command",
    features,
    ({ commands }) => commands,
    (node) => ("commands" in node ? node.name : qualifyName(node.type, [node.name])),
  );
}

/** `label` says what clashes, as in `job "polls.close"`. */
export function clashError(label: string, first: Pick<Feature, "id">, second: Pick<Feature, "id">): DefinitionError {
  if (first.id === second.id) {
    return new DefinitionError(
      `The ${label} is declared twice by ${describeFeature(first)}.`,
      "List it only once, or rename one of the two.",
    );
  }
  return new DefinitionError(
    `The ${label} is declared twice, by ${describeFeature(first)} and by ${describeFeature(second)}.`,
    first.id === frameworkId
      ? `Rename it in "${second.id}".`
      : "Rename it in the newer feature, or remove one of the two features from the list.",
  );
}
