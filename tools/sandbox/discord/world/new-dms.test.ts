import { expect, test } from "vitest";
import { NewDms } from "./new-dms.ts";

test("a bot that keeps opening DMs too fast is quarantined, but can still write to those it knows", () => {
  const dms = Object.assign(new NewDms(), { limit: 1, patience: 2 });
  dms.open("ann");
  expect(() => dms.open("bob")).toThrow("too fast");
  expect(() => dms.open("cat")).toThrow("too fast");
  dms.limit = 10;
  expect(() => dms.open("bob")).toThrow("anti-spam");
  expect(() => dms.open("ann")).not.toThrow();
});
