import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../tools/package.ts";
import { readFiles } from "./support/guide.ts";

test("the tutorial shows exactly the code in examples/", () => {
  const example = packagePath("examples/suggestions");
  const paths = globSync(["*.ts", "features/*/*.ts"], { cwd: example });
  const files = paths.map((path) => [path, readFileSync(join(example, path), "utf8")]);
  expect(readFiles("tutorial.md")).toEqual(Object.fromEntries(files));
});
