import type { SettingsSection } from "edgewise";
import { stringify } from "smol-toml";
import * as z from "zod";
import type { Bot } from "../../../src/framework/services/bot.ts";
import { TomlFile } from "../toml.ts";
import { listSections, type Sections, SWITCHES } from "./store.ts";

const VERSION = 1;
const HEADER =
  "# One server's settings. Apply them with `edgewise settings apply`. An empty section uses the defaults.\n";

const table = z.record(z.string(), z.unknown());
const onOrOff = z.union([z.boolean(), z.stringbool()], "must be true or false").optional();

const documentSchema = z.strictObject({
  version: z.literal([VERSION, String(VERSION)], {
    error: ({ input }) =>
      input === undefined
        ? `is missing. Start the file with version = ${VERSION}`
        : `must be ${VERSION}. To use a later version, upgrade Edgewise`,
  }),
  features: table.optional(),
  settings: table.default({}),
  rules: z.array(table).optional(),
});

export interface SettingsDocument {
  /** The values as written in the file, which may differ from how they are stored. */
  readonly sections: Sections;
  /** The Worker validates these against the server's current state. */
  readonly rules?: readonly object[];
}

/** Writes everything in declaration order, so that a diff of two exports shows only what changed. */
export function formatDocument(bot: Bot, { sections: saved, rules }: SettingsDocument): string {
  const pick = (id: string, keys: readonly string[]): object =>
    Object.fromEntries(keys.map((key) => [key, saved[id]?.[key]]));
  const settings = listSections(bot).map(({ id, schema }) => [id, pick(id, Object.keys(schema.shape))]);
  const document = {
    version: VERSION,
    features: pick(SWITCHES, listSwitchableIds(bot)),
    settings: Object.fromEntries(settings),
  };
  return `${HEADER}${stringify({ ...document, rules }).trimEnd()}\n`;
}

function listSwitchableIds({ features }: Bot): string[] {
  return features.filter(({ alwaysOn }) => !alwaysOn).map(({ id }) => id);
}

export function openDocument(name: string): TomlFile {
  return TomlFile.open(name, dropEmptyRules);
}

/** An export without rules contains `rules = []`, and TOML would reject a `[[rules]]` that someone adds below it. */
function dropEmptyRules(text: string): string {
  const hasRuleTable = /^[ \t]*\[\[[ \t]*rules[ \t]*\]\]/m.test(text);
  const firstTable = text.search(/^[ \t]*\[/m);
  if (!hasRuleTable) return text;
  return text.slice(0, firstTable).replace(/^[ \t]*rules[ \t]*=[ \t]*\[[ \t]*\]/m, "") + text.slice(firstTable);
}

export function readDocument(bot: Bot, file: TomlFile): SettingsDocument {
  const topLevel = Object.keys(table.parse(file.data));
  const misplaced = topLevel.find((key) => findSection(bot, key) && !Object.hasOwn(documentSchema.shape, key));
  if (misplaced)
    throw file.createError([misplaced], "must be inside the settings table", `Rename it to [settings.${misplaced}].`);

  const switches = z.strictObject(Object.fromEntries(listSwitchableIds(bot).map((id) => [id, onOrOff])));
  const document = file.check(documentSchema.extend({ features: switches.optional() }), file.data);
  const given: Sections = document.features ? { [SWITCHES]: document.features } : {};
  for (const [key, value] of Object.entries(document.settings)) collectSetting(bot, file, given, key, value);
  return { sections: given, rules: document.rules };
}

/**
 * Adds the value of a dotted name, such as `levels.curve` or `levels.curve.scaling`, to its section in `given`. Section
 * IDs contain dots, which TOML treats as nested tables unless they are quoted. We accept both spellings.
 */
function collectSetting(bot: Bot, file: TomlFile, given: Sections, name: string, value: unknown): void {
  const path = ["settings", name];
  const section = findSection(bot, name);
  if (!section)
    throw file.createError(path, "isn't a known section", `The sections are: ${[...bot.sections.keys()].join(", ")}.`);
  const { id, schema } = section;

  if (name === id) {
    const entries = Object.entries(file.check(table, value, path));
    // `[settings.levels.curve]` alone implies a `levels` table, which must not reset that section.
    if (entries.length === 0 || file.hasHeader(["settings", id])) given[id] ??= {};
    for (const [key, item] of entries) collectSetting(bot, file, given, `${name}.${key}`, item);
    return;
  }
  const key = name.slice(id.length + 1);
  const keys = Object.keys(schema.shape);
  if (!keys.includes(key))
    throw file.createError(path, "isn't a known setting", `The settings in that section are: ${keys.join(", ")}.`);
  if (given[id]?.[key] !== undefined) throw file.createError(path, "is set twice", "Delete one of the two.");
  given[id] = { ...given[id], [key]: value };
}

/** Finds the section with the longest ID that this dotted name starts with. */
function findSection(bot: Bot, name: string): SettingsSection | undefined {
  const candidates = listSections(bot).filter(({ id }) => name === id || name.startsWith(`${id}.`));
  return candidates.toSorted((a, b) => b.id.length - a.id.length)[0];
}
