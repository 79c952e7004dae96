import { BaseSequencer, type TestSpecification } from "vitest/node";

/**
 * A first run knows only the sizes of files, and would leave these small, slow ones till last. `package`, `deploy` and
 * `dev` keep the CPU busy, so each goes beside two that mostly wait.
 */
const SLOW = [
  "package/install",
  "ai",
  "deadlines",
  "minecraft",
  "deploy",
  "music/audio",
  "music/recovery",
  "dev",
  "companion",
];

function rank({ moduleId }: TestSpecification): number {
  const place = SLOW.findIndex((name) => moduleId.endsWith(`/system/${name}.test.ts`));
  return place === -1 ? SLOW.length : place;
}

export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}
