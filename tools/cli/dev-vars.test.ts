import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseDevVars, updateDevVars } from "./dev-vars.ts";
import { decodeText } from "./text-file.ts";

const url = "postgresql://bot:p%40ss@db.example/bot?sslmode=require&channel_binding=require";
const clean = `DISCORD_TOKEN=abc.def\n# Neon, café\nDATABASE_URL=${url}\nLOG_LEVEL=\n`;
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const quoted = (open: string, close: string) => clean.replace(/^(\w+)=(.*)$/gm, `$1=${open}$2${close}`);

test.for([
  ["UTF-8", Buffer.from(clean)],
  ["a byte-order mark", Buffer.from(`\ufeff${clean}`)],
  ["CRLF", Buffer.from(clean.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(clean.replaceAll("\n", "\r"))],
  ["UTF-16 from PowerShell", utf16(`\ufeff${clean.replaceAll("\n", "\r\n")}`)],
  ["UTF-16 without a mark", utf16(clean)],
  ["big-endian UTF-16", utf16(`\ufeff${clean}`).swap16()],
  ["a code page's letters in a comment", Buffer.from(clean, "latin1")],
  ["double quotes", Buffer.from(quoted('"', '"'))],
  ["single quotes", Buffer.from(quoted("'", "'"))],
  ["curly quotes", Buffer.from(quoted("“", "”"))],
  ["pasted spaces", Buffer.from(quoted(" \u200b", "\u00a0 "))],
  ["blank values", Buffer.from(`A= \nB= # later\n  # C=old\nD=\t\n${clean}`)],
  ["export", Buffer.from(clean.replace(/^(\w+)=/gm, "export $1 = "))],
] as const)("reads a file with %s", ([, bytes]) => {
  expect(parseDevVars(decodeText(bytes, ".dev.vars"))).toEqual({ DISCORD_TOKEN: "abc.def", DATABASE_URL: url });
});

test("does not guess the code page of a value", () => {
  expect(() => decodeText(Buffer.from("A=1\nB=café", "latin1"), ".dev.vars")).toThrow("Line 2 of .dev.vars");
});

test("writing replaces a value in place and keeps the rest", () => {
  expect(updateDevVars("# Mine\nexport A = old\nB=kept # why", { A: "$&", B: "kept", C: "new" })).toBe(
    "# Mine\nA='$&'\nB=kept # why\nC=new\n",
  );
});

test("what is written reads back", async () => {
  const value = fc.stringMatching(/^\w[ -_a-~]*\w$/);
  await fc.assert(
    fc.property(value, value, (A, B) => {
      expect(parseDevVars(updateDevVars("B=old\n", { A, B }))).toEqual({ A, B });
    }),
  );
});

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

test.for([
  ["a colon", fixture("colon.dev.vars"), "Line 6 of .dev.vars isn't in the form NAME=value"],
  ["no equals sign", "A=1\nGEMINI_API_KEY hunter2\nB=2", "Line 2 of .dev.vars isn't in the form NAME=value"],
  ["a list that runs onto the next line", "IDS=1,\n  2", "Line 2 of .dev.vars isn't in the form NAME=value"],
  ["a quote that never closes", "A=1\nB='hunter2\nC=3", "Line 2 of .dev.vars: the value of B has no closing quote"],
  ["a quote that the next value closes", 'A="hunter2\nB="2"', "Line 1 of .dev.vars: the value of A continues"],
  ["JSON in double quotes", 'A="{"key":"hunter2"}"', "Line 1 of .dev.vars: the value of A continues"],
  ["JSON that never closes", 'A={\n"key": "hunter2"\nB=2', "Line 1 of .dev.vars: the JSON in A has no closing brace"],
  ["a code page's letter after a #", "A='hunter2#\ufffd'", "Line 1 of .dev.vars: the value of A isn't valid UTF-8"],
])("%s is refused with its line, and without the value", ([, text, message]) => {
  expect(() => parseDevVars(text)).toThrow(message);
  expect(() => parseDevVars(text)).not.toThrow("hunter2");
});

test.for([
  [
    "a # with no space before it",
    "A=info#hunter2",
    { A: "info" },
    "Line 1 of .dev.vars: the value of A is cut off at the #",
  ],
  ["two values for one name", "A=hunter2\n\nA=2", { A: "2" }, "Line 3 of .dev.vars: A overrides the value on line 1"],
  ["a value that a later line empties", "A=hunter2\nA=", {}, "Line 2 of .dev.vars: A overrides"],
  ["text after the quotes", 'A="hunter2";', { A: "hunter2" }, "Line 1 of .dev.vars: the text after the closing quote"],
])("%s is read as before, with a warning", ([, text, expected, warning]) => {
  const doubts = [];
  expect(parseDevVars(text, ".dev.vars", (doubt) => doubts.push(doubt))).toEqual(expected);
  expect(doubts).toMatchObject([{ problem: expect.stringContaining(warning) }]);
  expect(JSON.stringify(doubts)).not.toContain("hunter2");
});

test("a generated password may start with a brace", () => {
  expect(parseDevVars("A={x7}q\nB={k9")).toEqual({ A: "{x7}q", B: "{k9" });
});

test("JSON may span lines, with or without quotes", () => {
  expect(JSON.parse(parseDevVars(fixture("ai-config.dev.vars")).AI_CONFIG)).toEqual({ routing: { chat: "grok" } });
  const json = '{\n  "a": "it\\"s } #1",\n  "b": {}\n}';
  expect(parseDevVars(`A=${json} # why\nB='${json}'\nC=3`)).toEqual({ A: json, B: json, C: "3" });
});

test("writing replaces every line of a value, and nothing that only looks like it", () => {
  expect(updateDevVars("A='{\n  \"a\": 1\n}'\nB='\nA=2\n'\n", { A: "new" })).toBe("A=new\nB='\nA=2\n'\n");
});
