import { expect, test, vi } from "vitest";
import { locateDatabase } from "../../src/platform/regions.ts";
import { checkRegions } from "./regions.ts";

const neon = (region: string) => `postgresql://bot:pw@ep-calm-sea-1-pooler.${region}.neon.tech/bot?sslmode=require`;

test.for([
  ["us-east-1.aws", "enam"],
  ["c-2.us-east-2.aws", "enam"],
  ["sa-east-1.aws", "enam"],
  ["us-west-2.aws", "wnam"],
  ["eu-central-1.aws", "weur"],
  ["eu-west-2.aws", "weur"],
  ["gwc.azure", "weur"],
  ["ap-southeast-1.aws", "apac"],
  ["ap-southeast-2.aws", "oc"],
  ["mars-north-1.aws", undefined],
])("a database in %s is nearest to %s", ([region, location]) => {
  expect(locateDatabase(neon(region))?.nearest).toBe(location);
});

test.for([
  [{}, /new Durable Objects will be created in apac, near the database in ap-southeast-1$/],
  [{ OBJECT_LOCATION: "ENAM" }, /OBJECT_LOCATION is enam but.*Set it to apac/],
  [{ GEMINI_API_KEY: "key" }, /Hong Kong/],
])("with %j, the region check reports and does not stop", ([variables, expected]) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  checkRegions({ file: ".dev.vars", variables: { DATABASE_URL: neon("ap-southeast-1.aws"), ...variables } });
  expect(log.mock.calls.join()).toMatch(expected);
  log.mockRestore();
});
