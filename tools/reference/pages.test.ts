import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { generateFiles } from "./pages.ts";

test.each(Object.entries(generateFiles()))("%s is current; if not, run `npm run generate`", async (path, text) => {
  expect(await readFile(new URL(`../../${path}`, import.meta.url), "utf8")).toBe(text);
});
