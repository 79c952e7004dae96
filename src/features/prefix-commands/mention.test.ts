import { findPrefixCommand } from "edgewise/commands";
import { expect, test } from "vitest";
import { createBot } from "../../framework/index.ts";
import { features } from "../index.ts";
import { classifyMention } from "./mention.ts";

const bot = createBot(features);
const someone = "<@123456789012345678>";

test.each([
  ["help", "command"],
  ["help ban", "command"],
  ["help stock buy", "command"],
  ["help me with my essay", "question"],
  ["help stock my fridge", "question"],
  ["help?", "question"],
  [`ban ${someone} 3d spam`, "command"],
  [`ban ${someone} or just warn them?`, "question"],
  ["ban appeals, explain them", "question"],
  [`rank ${someone}`, "command"],
  [`rank ${someone} against the others`, "question"],
  ["rank 5 great films", "question"],
  ["volume 50", "command"],
  ["move 3 pieces in one turn", "question"],
  ["loop t", "command"],
  ["loop through an array in Rust", "question"],
  ["stop being so formal", "question"],
  ["stock price AAPL", "command"],
  ["stock price of Apple", "question"],
  ["rules of chess", "question"],
  ["play https://video.example/watch?v=1", "command"],
  ["play never gonna give you up", "either"],
  ["play a game with me", "question"],
  ["wordle tips for beginners", "either"],
])("%j after a mention is read as: %s", (line, reading) => {
  const call = findPrefixCommand(bot, line);
  expect(call ? classifyMention(bot, line, call) : "question").toBe(reading);
});
