import { OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { withAdmitted, withLock, withoutLock } from "./overwrites.ts";

const { Connect, Speak, ViewChannel } = PermissionFlagsBits;
const members = ["ann", "bob", "cy"];
const bits = fc.subarray([Connect, Speak, ViewChannel]).map((chosen) => chosen.reduce((all, bit) => all | bit, 0n));
const overwrite = fc
  .tuple(fc.constantFrom("everyone", "regulars", ...members), bits, bits)
  .filter(([, allow, deny]) => allow + deny > 0n)
  .map(([id, allow, deny]) => ({
    id,
    type: members.includes(id) ? OverwriteType.Member : OverwriteType.Role,
    allow: String(allow),
    deny: String(deny & ~allow),
  }));

test("unlocking restores exactly the overwrites from before the lock, whoever was let in", () => {
  const overwrites = fc.uniqueArray(overwrite, { selector: ({ id }) => id, maxLength: 5 });
  const property = fc.property(overwrites, fc.subarray(members), (before, guests) => {
    const whileLocked = withAdmitted(withLock(before, "everyone"), guests);
    expect(new Set(withoutLock(whileLocked, before, "everyone"))).toEqual(new Set(before));
  });
  fc.assert(property, { seed: 5 });
});
