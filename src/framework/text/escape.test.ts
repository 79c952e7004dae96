import { parse } from "discord-markdown-parser";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { clip } from "../../platform/text/clip.ts";
import { excerpt, maskedLink, plain, plainLine, unescapeMarkdown } from "./escape.ts";

const user = "<@123456789012345678>";
const shot = "https://pics.example/shot_12_a.png";
const flatten = (nodes) =>
  nodes.flatMap((node) => [node, ...(Array.isArray(node.content) ? flatten(node.content) : [])]);
const typesIn = (text) => flatten(parse(text, "extended")).map(({ type }) => type);

const pieces = [user, shot, "https://", "http://a.b", "](", "**", "||", "__", "~~", "@everyone", "x", "…"];
const trickyText = fc.string({ unit: fc.constantFrom(...pieces, ...'[]()<>*_`\\." \n#'), maxLength: 12 });

test.each([
  `ask ${user} about ${shot}`,
  "<@&123456789012345678> <#123456789012345678> <a:otter_wave:123456789012345678> <t:1618953630:R>",
  "</stock buy:123456789012345678> <id:browse>",
  `<${shot}> (${shot}), https://wiki.example/Otter_(animal). https://video.example/watch?v=a_b_`,
  "https://old.example/~ann/*/page",
])("people's text keeps %s", (text) => {
  expect(plain(text)).toBe(text);
});

test.each([
  [`**${shot}**`, `\\*\\*<${shot}>\\*\\*`],
  [`[${shot}](https://evil.example)`, `\\[<${shot}>\\](https://evil.example)`],
  ["https://a.example/?tag[]=1", "https://a.example/?tag%5B%5D=1"],
  ["https://a.example/cut_sho…", "https\\://a.example/cut\\_sho…"],
])("the markup around and inside %s is escaped without breaking the link", (text, escaped) => {
  expect(plain(text)).toBe(escaped);
});

test("people's text never has formatting or a masked link", async () => {
  const allowed = ["text", "br", "newline", "url", "autolink", "user", "everyone"];
  const property = fc.property(trickyText, (text) => {
    expect(allowed).toEqual(expect.arrayContaining(typesIn(plain(text))));
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a name never poses as a mention or ends the bold text around it", async () => {
  const property = fc.property(trickyText, (name) => {
    const [outer, ...inner] = typesIn(`**a ${plainLine(name)} b**`);
    expect(outer).toBe("strong");
    expect(["text", "url", "autolink"]).toEqual(expect.arrayContaining(inner));
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a link's label has no backslashes, and cannot change where the link leads", async () => {
  expect(maskedLink("[News] snake_case | 2*3", "https://a.example/x_(y)")).toBe(
    "[(News) snake_case | 2∗3](https://a.example/x_%28y%29)",
  );
  const property = fc.property(trickyText, (label) => {
    const link = maskedLink(`a${label}`, shot);
    expect(link).not.toContain("\\");
    expect(parse(link, "extended")).toMatchObject([{ type: "link", target: shot }]);
    expect(new Set(typesIn(link))).toEqual(new Set(["link", "text"]));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([user, shot, `<${shot}>`, `[a picture](${shot})`, "<:otter:123456789012345678>", "<t:1618953630:R>"])(
  "clipping keeps all of %s or none of it",
  (part) => {
    const text = `see ${part} for more`;
    for (let max = 5; max < text.length; max++) {
      const clipped = clip(text, max);
      expect(clipped === "see …" || clipped.startsWith(`see ${part}`)).toBe(true);
      expect(clipped).not.toContain(`${shot}…`);
    }
  },
);

test("an excerpt is one line, and a link that is too long for it is not clickable", () => {
  expect(excerpt(`*ask*\n${user} about ${shot}`, 45)).toBe(`\\*ask\\* ${user} about …`);
  expect(typesIn(excerpt(shot, 30))).not.toContain("url");
});

test("removing the escapes gives the name back", () => {
  const name = `1. my_role \\ ${user} @here`;
  expect(unescapeMarkdown(plainLine(name))).toBe(name);
});
