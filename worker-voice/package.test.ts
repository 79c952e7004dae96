import { build } from "esbuild";
import { expect, test } from "vitest";
import root from "../package.json" with { type: "json" };
import own from "./package.json" with { type: "json" };
import lock from "./package-lock.json" with { type: "json" };

test("the image gets the versions that the tests run", () => {
  const wanted = { ...own.dependencies, ...own.devDependencies };
  expect({ ...root.dependencies, ...root.peerDependencies, ...root.devDependencies }).toMatchObject(wanted);
  const locked = Object.keys(wanted).map((name) => [name, lock.packages[`node_modules/${name}`]?.version]);
  expect(Object.fromEntries(locked)).toEqual(wanted);
});

test("it declares all that it imports, and shares only the protocol", async () => {
  const { metafile } = await build({
    ...{ absWorkingDir: import.meta.dirname, entryPoints: ["src/main.ts"], platform: "node", format: "esm" },
    ...{ bundle: true, packages: "external", write: false, metafile: true },
  });
  const imported = Object.values(metafile.outputs)
    .flatMap(({ imports }) => imports)
    .filter(({ path }) => !path.startsWith("node:"))
    .map(({ path }) => path.match(/^(@[^/]+\/)?[^/]+/)[0]);
  expect(Object.keys(own.dependencies)).toEqual(expect.arrayContaining(imported));
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("src/"))).toEqual([
    "../src/platform/link/protocol.ts",
  ]);
});
