import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";

const root = join(import.meta.dirname, "..");
const pages = globSync(["README.md", "docs/**/*.md"], { cwd: root });
const read = (page) => readFileSync(join(root, page), "utf8");

const linksIn = (page) =>
  [...read(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)].map(([, path, anchor]) => ({
    target: path ? relative(root, join(root, dirname(page), path)) : page,
    anchor,
  }));

const anchorsIn = (page) =>
  [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link in the docs leads somewhere", () => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(root, target)) || (anchor && !anchorsIn(target).includes(anchor));
  expect(
    pages.flatMap((page) =>
      linksIn(page)
        .filter(isBroken)
        .map((link) => ({ page, ...link })),
    ),
  ).toEqual([]);
});

test("the index links to every page", () => {
  const linked = linksIn("docs/README.md").map(({ target }) => target);
  expect(pages.filter((page) => !page.endsWith("README.md") && !linked.includes(page))).toEqual([]);
});
