import { spawnSync } from "node:child_process";
import { cp, rm } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as today from "../../../src/framework/index.ts";
import { packagePath } from "../../../tools/package.ts";
import { checkOutRelease, RELEASE } from "../../support/release.ts";

test(`the framework still exports every value that ${RELEASE} did`, async () => {
  await using release = await checkOutRelease(RELEASE);
  const released = await import(join(release.root, "src/framework/index.ts"));
  expect(Object.keys(today)).toEqual(expect.arrayContaining(Object.keys(released)));
});

// They were written against the released API alone, so they show what would happen to anyone else's features.
test(`the features of ${RELEASE} compile against today's framework`, async () => {
  await using release = await checkOutRelease(RELEASE);
  const src = join(release.root, "src");
  for (const layer of ["runtime", "http", "framework", "languages", "index.ts"]) {
    await rm(join(src, layer), { recursive: true });
  }
  for (const layer of ["platform", "framework", "languages"]) {
    await cp(packagePath(`src/${layer}`), join(src, layer), { recursive: true });
  }
  await cp(packagePath("migrations"), join(release.root, "migrations"), { recursive: true });
  // Two features refer to this file of ambient types by its path.
  await cp(join(src, "platform/assets.d.ts"), join(src, "runtime/assets.d.ts"));
  const { stdout } = spawnSync(packagePath("node_modules/.bin/tsc"), ["-p", release.root], { encoding: "utf8" });
  // Music lists every problem that the companion can report, and the protocol is allowed to gain new ones.
  expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/features\/music\/problems\.ts.* TS2739:/)]);
});
