import * as fc from "fast-check";
import { expect, test } from "vitest";
import { bot } from "../../../bot.ts";
import { listBlocks, ruleSchema } from "../format.ts";
import { addBlock, emptyRule, moveBlock } from "./draft.ts";

test("no move loses a block or makes a rule unreadable", async () => {
  const move = fc.tuple(fc.nat(), fc.nat(), fc.nat(8));
  const property = fc.property(fc.array(move, { maxLength: 30 }), (moves) => {
    const rule = structuredClone(emptyRule);
    const types = ["all", "any", "not", "not", "user", "role", "send", "kick"];
    for (const type of types) addBlock({ bot }, rule, type);
    for (const [from, to, index] of moves) {
      const paths = listBlocks(rule).map(([path]) => path);
      const lists = ["filters", "steps", ...paths.map((path) => `${path}.filters`)];
      try {
        moveBlock({ bot }, rule, paths[from % paths.length], lists[to % lists.length], index);
      } catch (error) {
        expect(error.name).toBe("UserError");
      }
    }
    expect(
      listBlocks(ruleSchema.parse(rule))
        .map(([, { type }]) => type)
        .sort(),
    ).toEqual(types.toSorted());
    expect(rule.steps).toHaveLength(2);
  });
  await fc.assert(property);
});
