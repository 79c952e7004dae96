import { expect, test } from "vitest";
import { bot } from "../../../src/bot.ts";
import { parseSetup } from "../../../src/features/ai/setup.ts";
import { oldBotFolder } from "../../../test/support/old-bot.ts";
import { parseDevVars, updateDevVars } from "../dev-vars.ts";
import { readOldConfig } from "./config.ts";
import { mergeVariables } from "./merge.ts";

const read = (edits?) => readOldConfig(bot, oldBotFolder(edits), {});
const swap = (from, to) => (text) => text.replace(from, to);

test("every section lands in ours, and an unquoted id keeps its digits", () => {
  expect(read().sections).toEqual({
    typed: { prefix: "!m" },
    server: { timeZone: "Europe/Berlin" },
    ai: { personality: "# Café rules\nYou are Barista, and never hurried.\n\nKeep answers short." },
    "join-roles": { roles: ["1100000000000000001"] },
    welcome: { channel: "1200000000000000001", prompt: "Greet them like a regular.\nOffer a crème brûlée." },
    "auto-role": {
      fromRole: "1100000000000000001",
      toRole: "1100000000000000003",
      needs: "both",
      minAge: 43_200_000,
      minMessages: 20,
    },
    "minecraft.donators": {
      tiers: [
        { tier: "supporter", roleId: "1100000000000000005" },
        { tier: "premium", roleId: "1100000000000000007" },
      ],
      interval: 600_000,
    },
    minecraft: {
      staffChannel: "1200000000000000003",
      restrictedRole: "1100000000000000009",
      staffRoles: ["1100000000000000011"],
    },
    features: { "join-roles": false },
  });
});

test("the AI behaves as it did, by way of .dev.vars", () => {
  const variables = parseDevVars(updateDevVars("", read().variables));
  expect(variables).not.toHaveProperty("DATABASE_URL");
  expect(parseSetup(variables)).toMatchObject({
    chat: { name: "house", api_key: "old-house", timeout_secs: 30 },
    fast: { name: "deepseek_flash", api_key: "old-deepseek" },
    onCensored: [{ name: "deepseek_flash" }],
    onError: [],
    fallback: { censored_reply: "I'd rather not, señor." },
    search: { backends: ["duckduckgo"] },
  });
});

test("what does not carry over is listed, with no secret", () => {
  const notes = read({
    "config.toml": swap('min_age = "12h"', 'min_age = "soon"\ncolour = "red"'),
    "personality.txt": () => "x".repeat(5000),
  }).notes.join("\n");
  const topics = ["bot_name", "auto_role.colour", "min_age", "5000 characters", "MCP_PORT", "private hostname", "grok"];
  expect(topics.filter((topic) => !notes.includes(topic))).toEqual([]);
  expect(notes).not.toContain("old-");
});

test.for([
  ["a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["old Mac line ends", (text) => text.replaceAll("\n", "\r")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["trailing spaces", (text) => text.replaceAll("\n", "  \n")],
])("files with %s read the same", ([, save]) => {
  const files = ["config.toml", ".env", "personality.txt", "welcome_prompt.txt"];
  expect(read(Object.fromEntries(files.map((file) => [file, save])))).toEqual(read());
});

test.for([
  ["config.toml", swap('"!"', "“!”"), /Line 3 of .*config.toml/],
  ["config.toml", swap("Europe/Berlin", "Europe/Atlantis"), /Line 4 .*timezone: That isn't a valid time zone/],
  ["config.toml", swap("1100000000000000003", "1.1e18"), /Line 14 .*auto_role.to_role: must be a Discord ID/],
  ["config.toml", swap(/channel = .*\n/, ""), /welcome.channel: is missing/],
  ["config.toml", swap('chat = "house"', 'chat = "hose"'), /Line 45 .*isn't the name of a provider/],
  ["personality.txt", (text) => Buffer.from(text, "latin1"), /Line 1 of .*isn't valid UTF-8/],
  [".env", swap("HOUSE_KEY=", "HOUSE_KEY "), /Line 7 of .*\.env isn't in the form NAME=value\.$/],
  [".env", swap('deepseek"', "deepseek"), /Line 6 of .*\.env/],
])("a mistake in %s is named with its line", ([file, edit, message]) => {
  expect(() => read({ [file]: edit })).toThrow(message);
});

test("an operator's variable stays unless they ask, and the bot's identity even then", () => {
  const ours = { DISCORD_TOKEN: "a", GROK_API_KEY: "a" };
  const theirs = { DISCORD_TOKEN: "b", DISCORD_APPLICATION_ID: "b", GROK_API_KEY: "b", GEMINI_API_KEY: "b" };
  expect(mergeVariables(ours, theirs)).toMatchObject({ set: ["GEMINI_API_KEY"], kept: ["GROK_API_KEY"] });
  expect(mergeVariables(ours, theirs, true).values).toEqual({ ...ours, GROK_API_KEY: "b", GEMINI_API_KEY: "b" });
});
