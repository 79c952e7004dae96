import * as fc from "fast-check";
import { expect, test } from "vitest";
import { addPageToFindings, buildRoster, hashRoster, noFindings, planChanges } from "./plan.ts";
import { parseTiers } from "./tiers.ts";

const roleId = fc.constantFrom("11", "12", "13");
const userId = fc.integer({ min: 100, max: 120 }).map(String);
const tier = fc.constantFrom("a", "b", "c");
const tiers = fc.array(fc.record({ tier, roleId }));
const donators = fc.array(fc.record({ tier, userId }));
const members = fc.uniqueArray(fc.record({ id: userId, member: fc.record({ roles: fc.uniqueArray(roleId) }) }), {
  selector: ({ id }) => id,
});

test("after the changes a member has a donator role exactly if a tier of theirs earns it", async () => {
  const property = fc.property(tiers, donators, members, (pairs, listed, people) => {
    const changes = planChanges(buildRoster(pairs, listed), people);
    for (const {
      id,
      member: { roles },
    } of people) {
      for (const role of ["11", "12", "13"]) {
        const earning = pairs.filter((pair) => pair.roleId === role);
        const earns = earning.some((pair) => listed.some((one) => one.userId === id && one.tier === pair.tier));
        const has = changes.find((one) => one.userId === id && one.roleId === role)?.gives ?? roles.includes(role);
        expect(has).toBe(earning.length > 0 ? earns : roles.includes(role));
      }
    }
  });
  await fc.assert(property, { seed: 1 });
});

test("order and paging change neither the fingerprint nor the signature", async () => {
  const property = fc.asyncProperty(tiers, donators, members, async (pairs, listed, people) => {
    const roster = buildRoster(pairs, listed);
    expect(await hashRoster(buildRoster(pairs, listed.toReversed()))).toBe(await hashRoster(roster));
    const paged = people
      .toReversed()
      .reduce((found, one) => addPageToFindings(found, roster, [one], planChanges(roster, [one])), noFindings);
    expect(paged.signature).toBe(addPageToFindings(noFindings, roster, people, planChanges(roster, people)).signature);
  });
  await fc.assert(property, { seed: 1 });
});

test("tiers are read as people type them, and doubt is named", () => {
  const roles = [
    { id: "1", name: "Gold  Fans" },
    { id: "2", name: "Twin" },
    { id: "3", name: "twin" },
  ];
  expect(parseTiers("Premium = @gold fans\r\n\nvip: <@&2>\nmvp=3", roles)).toEqual([
    { tier: "premium", roleId: "1", name: "Gold  Fans" },
    { tier: "vip", roleId: "2" },
    { tier: "mvp", roleId: "3" },
  ]);
  expect(() => parseTiers("vip = twin", roles)).toThrow("More than one role");
  expect(() => parseTiers("vip = 4", roles)).toThrow("no role named");
  expect(() => parseTiers("vip", roles)).toThrow("couldn't understand");
});
