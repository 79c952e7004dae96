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

/** The page's code spans, and its TypeScript examples without their strings and comments. */
function codeIn(page) {
  const fence = /```(\w*)\n([\s\S]*?)```/g;
  const examples = [...read(page).matchAll(fence)]
    .filter(([, language]) => language === "ts")
    .map(([, , code]) => code.replace(/"[^"\n]*"|`[^`]*`|\/\/.*/g, ""));
  const prose = read(page).replace(fence, "");
  return { examples, spans: [...prose.matchAll(/`([^`\n]+)`/g)].map(([, span]) => span) };
}

test("no page uses a deprecated export", () => {
  const source = read("src/framework/deprecated.ts") + read("src/framework/members/deprecated.ts");
  const names = [...source.matchAll(/(?: as|function) (\w+)[,(]/g)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(["renderPicture", "giveRole"]));

  // Some old names are ordinary words, such as "about", so a span counts only if it starts with the name as code.
  const inSpan = new RegExp(`^(${names.join("|")})(?=$|[(.<])`, "g");
  const inExample = new RegExp(`(?<![.\\w])(${names.join("|")})\\b(?!:)`, "g");
  const uses = pages.flatMap((page) => {
    const { spans, examples } = codeIn(page);
    const found = [...spans.map((span) => span.match(inSpan)), ...examples.map((code) => code.match(inExample))];
    return found.flatMap((matches) => matches ?? []).map((name) => ({ page, name }));
  });
  expect(uses).toEqual([]);
});

test("every source path that a page names exists", () => {
  const isPath = (span) => /^(src|test|tools|worker-voice\/src)\/[\w./-]*$/.test(span);
  // The guides tell the reader to create these.
  const isExample = (path) => path.startsWith("src/features/dice/") || path === "src/languages/fr.ts";
  const paths = pages.flatMap((page) =>
    codeIn(page)
      .spans.filter(isPath)
      .map((path) => ({ page, path })),
  );
  expect(paths).not.toEqual([]);
  expect(paths.filter(({ path }) => !isExample(path) && !existsSync(join(root, path)))).toEqual([]);
});
