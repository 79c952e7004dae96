import { globSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { getStub } from "../src/host/stubs.ts";
import { ConfigError, parseConfig } from "../src/platform/config.ts";
import { packagePath } from "../tools/package.ts";

function hintFor(variables) {
  const getByName = vi.fn();
  getStub({ ...variables, GUILD: { getByName } }, "GUILD", "name");
  return getByName.mock.calls[0][1].locationHint;
}

test("objects are created where the operator says, and in eastern North America by default", () => {
  expect([{}, { OBJECT_LOCATION: "" }, { OBJECT_LOCATION: " WEUR " }].map(hintFor)).toEqual(["enam", "enam", "weur"]);
});

test("without the variable, objects are created near the Neon database", () => {
  const DATABASE_URL = "postgresql://bot:pw@ep-calm-sea-1.eu-central-1.aws.neon.tech/bot";
  const cases = [{ DATABASE_URL }, { DATABASE_URL, OBJECT_LOCATION: "oc" }, { DATABASE_URL: "broken" }];
  expect(cases.map(hintFor)).toEqual(["weur", "oc", "enam"]);
});

test("a mistyped location creates no object, since it could never be moved", () => {
  expect(() => hintFor({ OBJECT_LOCATION: "europe" })).toThrow(ConfigError);
  expect(() => parseConfig({ OBJECT_LOCATION: "europe" })).toThrow("OBJECT_LOCATION must be one of wnam, enam");
});

test("no other source file creates a Durable Object stub", () => {
  const sources = globSync("src/**/*.ts", { cwd: packagePath(".") }).filter((path) => !path.endsWith(".test.ts"));
  const createsStub = (path) =>
    /\b(getByName|idFromName|idFromString|newUniqueId)\b/.test(readFileSync(packagePath(path), "utf8"));
  expect(sources.filter(createsStub)).toEqual(["src/host/stubs.ts"]);
});
