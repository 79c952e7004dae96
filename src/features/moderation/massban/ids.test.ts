import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compareIds, parseUserIds } from "./ids.ts";

const id = fc.bigInt(10n ** 16n, 14n * 10n ** 17n).map(String);
const other = "222222222222222222";
const forms = [
  (one) => one,
  (one) => `<@${one}>`,
  (one) => `<@!${one}>`,
  (one) => `"${one}"`,
  (one) => `raider_42 (${one}) joined 2026-01-05 12:00`,
  (one) => `https://discord.com/users/${one}`,
  (one) => `${one} https://discord.com/channels/${other}/${other}/${other}`,
  (one) => `<#${other}><@&${other}><a:wave:${other}>${one}`,
];

test("finds the users in a messy list, and nothing else", () => {
  const entry = fc.tuple(id, fc.constantFrom(...forms), fc.constantFrom(" ", ",", ";", "\r\n", "\t", " | "));
  fc.assert(
    fc.property(fc.array(entry), (entries) => {
      const text = entries.map(([one, form, separator]) => form(one) + separator).join("");
      expect(parseUserIds(text)).toEqual({ ids: [...new Set(entries.map(([one]) => one))], invalid: [] });
    }),
  );
});

test.for(["1234567890123456", other + other, "99999999999999999999", "1.23457E+17"])(
  "%s is reported as invalid",
  (text) => {
    expect(parseUserIds(`${text}, ${other}`)).toEqual({ ids: [other], invalid: [text] });
  },
);

test("IDs sort as numbers", async () => {
  await fc.assert(
    fc.property(id, id, (a, b) => Math.sign(compareIds(a, b)) === Math.sign(Number(BigInt(a) - BigInt(b)))),
  );
});
