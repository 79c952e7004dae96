import { expect, test } from "vitest";
import { features } from "../../src/features/index.ts";
import { languages } from "../../src/languages/index.ts";
import { findProblems } from "./check.ts";
import { extract } from "./extract.ts";

test.for(languages)("$name fits the source (if not: `npm run translate`)", (language) => {
  const english = extract(features);
  // From the syntax tree, a command, a form and the permissions: an extractor that finds nothing must not pass.
  const found = [...english.sources.keys()];
  expect(found).toEqual(expect.arrayContaining(["Banned {user}.", "The member to kick", "Your guess", "Ban Members"]));
  expect(found, "the purpose of an optional permission").toContain("Locking channels");
  expect(findProblems(language, english)).toEqual([]);
});
