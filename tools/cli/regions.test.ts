import { expect, test, vi } from "vitest";
import { checkRegions, chooseObjectLocation, compareRegions } from "./regions.ts";

const neon = (region: string) => `postgresql://bot:pw@ep-calm-sea-1-pooler.${region}.neon.tech/bot?sslmode=require`;
const project = (variables) => ({ file: ".dev.vars", variables });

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
  expect(compareRegions({ DATABASE_URL: neon(region) })?.nearest).toBe(location);
});

test("init matches the database, unless the operator has chosen a location", () => {
  const unset = project({ DATABASE_URL: neon("eu-central-1.aws") });
  const chosen = project({ ...unset.variables, OBJECT_LOCATION: "enam" });
  for (const each of [unset, chosen]) chooseObjectLocation(each);
  expect([unset.variables.OBJECT_LOCATION, chosen.variables.OBJECT_LOCATION]).toEqual(["weur", "enam"]);
});

test("only a first deploy with the default location is stopped by a mismatch", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const DATABASE_URL = neon("ap-southeast-2.aws");
  expect(() => checkRegions(project({ DATABASE_URL }), { isFirstDeploy: true })).toThrow("is in ap-southeast-2");

  checkRegions(project({ DATABASE_URL }));
  checkRegions(project({ DATABASE_URL, OBJECT_LOCATION: "enam" }), { isFirstDeploy: true });
  expect(log.mock.calls.join().match(/Set OBJECT_LOCATION=oc/g)).toHaveLength(2);
});
