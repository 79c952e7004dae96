import { fileURLToPath } from "node:url";
import { listFields } from "edgewise/settings";
import { translator } from "edgewise/text";
import { expect, test } from "vitest";
import { bot } from "../../../src/bot.ts";
import { TomlFile } from "../toml.ts";
import { formatDocument, openDocument, readDocument } from "./document.ts";
import { listSections } from "./store.ts";
import { parseWithoutServer, toStoredSections } from "./values.ts";

async function readFile(file) {
  const { sections, rules } = readDocument(bot, file);
  return { sections: toStoredSections(file, sections, await parseWithoutServer(bot, sections)).sections, rules };
}
const read = async (text) => readFile(new TomlFile("server.toml", text));
const fixture = (name) => openDocument(fileURLToPath(new URL(`../fixtures/settings-${name}.toml`, import.meta.url)));

test("an export reads back as it was, without rows that are no settings", async () => {
  const sections = {
    features: { music: false },
    ai: { personality: 'Say "hi"\n\tand \\ ☕', channels: ["1200000000000000001"] },
    "minecraft.donators": { tiers: [{ tier: "gold", roleId: "1100000000000000005" }] },
  };
  const rules = [{ version: 1, name: "Hello", trigger: { type: "message" }, filters: [], steps: [{ type: "send" }] }];
  const document = await read(formatDocument(bot, { sections: { ...sections, imports: { a: "b" } }, rules }));
  expect(document).toMatchObject({ sections, rules });
  expect(document.sections).not.toHaveProperty("imports");
  expect(document.sections.music).toEqual({});
});

test("an unquoted id keeps every digit", async () => {
  const { sections } = await read('version = "1"\n[settings.music]\ndjRole = 1100000000000000003');
  expect(sections).toEqual({ music: { djRole: "1100000000000000003" } });
});

test.for([
  ["", "server.toml: version: is missing. Start the file with version = 1"],
  ["version = 2", "Line 1 of server.toml: version: must be 1"],
  ["version = 1\n[features]\nmusik = true", "Line 3 of server.toml: features.musik"],
  ["version = 1\n[settings.musik]", "Line 2 of server.toml: settings.musik: isn't a known section"],
  ["version = 1\n[settings.music]\ndjrole = 1", "Line 3 of server.toml: settings.music.djrole: isn't a known setting"],
  ["version = 1\n[settings.music]\n\ndjMode = true", "Line 4 of server.toml: settings.music.djMode: Choose a DJ role"],
  ['version = 1\n[weekly]\ntime = "Mon 9am"', "Line 2 of server.toml: weekly: must be inside the settings table"],
  [
    'version = 1\n[settings.weekly]\ntime = "Someday"',
    "Line 3 of server.toml: settings.weekly.time: I couldn't understand",
  ],
  ["version = 1\n[settings.feeds]\ninterval = 15", "settings.feeds.interval: 15 needs a unit"],
  ['version = 1\n[settings.music]\ndjRole = "DJ"', "djRole: Names can only be looked up after the bot is deployed"],
  ['version = 1\n[settings]\nlevels.curve.scaling = 1\n"levels.curve".scaling = 2', "scaling: is set twice"],
])("%j is refused", async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.for([20_000, 1_000_000])("a key nested %i levels deep is refused in a short message", async (depth) => {
  const refusal = read(`version = 1\n[${"a.".repeat(depth)}a]`);
  await expect(refusal).rejects.toThrow(/^Line 2 of server.toml: .{1,200}$/);
});

test("a rule can be added to an export that had none", async () => {
  expect((await readFile(fixture("export-plus-rule"))).rules).toEqual([{ version: 1, name: "Mine" }]);
});

test("a dotted section needs no quotes, and leaves the section that it starts with alone", async () => {
  const curve = { "levels.curve": { scaling: 0.3 } };
  expect((await readFile(fixture("dotted-section"))).sections).toEqual(curve);
  expect((await read('version = 1\n[settings]\n"levels.curve.scaling" = 0.3')).sections).toEqual(curve);
  const both = await read("version = 1\n[settings.levels]\n[settings.levels.curve]\nscaling = 0.3");
  expect(both.sections).toEqual({ ...curve, levels: {} });
});

test("a time is read as the reference shows it", async () => {
  const { sections } = await readFile(fixture("as-the-reference-shows"));
  expect(sections).toEqual({ weekly: { time: { weekday: 1, minutes: 540 } } });
});

test.for([
  ["server.timeZone", '"Berlin"', "Europe/Berlin"],
  ["server.language", '"deutsch"', "de"],
  ["feeds.interval", '"1 hour 30 min"', 5_400_000],
  ["feeds.interval", "600_000", 600_000],
  ["levels.announce", '"No"', false],
  ["levels.curve.scaling", '"0,3"', 0.3],
  ["auto-role.minMessages", '"10 000"', 10_000],
  ["typed.prefix", '""', undefined],
])("%s = %s is read as the form reads it", async ([name, written, stored]) => {
  const [values] = Object.values((await read(`version = 1\n[settings]\n${name} = ${written}`)).sections);
  expect(values[name.split(".").at(-1)]).toEqual(stored);
});

test.for(['"@Example.edu, b.example"', '["@Example.edu", "b.example"]'])("domains = %s is a list", async (written) => {
  const { sections } = await read(`version = 1\n[settings.email]\nrole = 1100000000000000003\ndomains = ${written}`);
  expect(sections.email.domains).toEqual(["example.edu", "b.example"]);
});

test.for([...listSections(bot)])("the defaults of $id read back from their form", async ({ id, schema }) => {
  const filled = listFields(schema).filter(({ defaultValue }) => defaultValue !== undefined);
  const entries = filled.map(({ key, control, defaultValue }) => [key, control.toEntry(defaultValue, translator())]);
  const { sections } = await read(formatDocument(bot, { sections: { [id]: Object.fromEntries(entries) } }));
  expect(schema.parse(sections[id])).toEqual(schema.parse({}));
});
