import { findPrefixCommand } from "edgewise/commands";
import { expect, test } from "vitest";
import { createBot } from "../../framework/index.ts";
import { features } from "../index.ts";

const bot = createBot(features);

/** What members of discord-bot-rs type after the prefix, by the command and arguments that it means. */
const habits = {
  "help/": ["help", "h"],
  "ban/@x 3d Spam": ["ban @x 3d Spam"],
  "unban/1": ["unban 1"],
  "banlist/": ["banlist", "bans"],
  "nuke/5": ["nuke 5"],
  "setlog/#log": ["setlog #log"],
  "djrole/DJ": ["djrole DJ"],
  "djmode/": ["djmode"],
  "play/A Song": ["play A Song", "p A Song", "P\nA Song"],
  "playlist/url": ["playlist url", "pl url"],
  "skip/": ["skip", "s"],
  "pause/": ["pause"],
  "resume/": ["resume", "r"],
  "remove/2": ["remove 2"],
  "shuffle/": ["shuffle"],
  "stop/": ["stop"],
  "loop/": ["loop", "l"],
  "loop/off": ["loop off", "l none"],
  "loop/track": ["loop track", "loop T"],
  "loop/queue": ["loop queue", "l q"],
  "queue/": ["queue", "q"],
  "nowplaying/": ["nowplaying", "NP"],
  "wordle play/": ["wordle", "w"],
  "wordle play/random": ["wordle random"],
  "wordle play/r": ["w r"],
  "wordle play/2024-01-01": ["wordle date 2024-01-01", "W D 2024-01-01"],
  "connections play/": ["connections", "conn"],
  "connections play/rand": ["connections rand"],
  "connections play/2024-01-01": ["connections date 2024-01-01", "conn d 2024-01-01"],
  "stock portfolio/": ["stock", "stocks", "st", "stock portfolio", "st port", "st pf", "st p"],
  "stock portfolio/@x": ["stock portfolio @x", "stock @x"],
  "stock buy/aapl $100": ["stock buy aapl $100", "ST B aapl $100"],
  "stock sell/aapl all": ["stock sell aapl all", "stocks s aapl all"],
  "stock price/aapl": ["stock price aapl", "st quote aapl", "st q aapl"],
  "stock leaderboard/": ["stock leaderboard", "st lb", "st top"],
  "stock history/": ["stock history", "st hist", "st h"],
  "stock reset/": ["stock reset"],
  "verify/abc123": ["verify abc123"],
};

test.for(Object.entries(habits))("%s", ([meaning, lines]) => {
  const calls = lines.map((line) => findPrefixCommand(bot, line));
  expect(calls.map(({ route, text }) => `${route.name}/${text}`)).toEqual(lines.map(() => meaning));
});

test.for(["", "dance", "prune 5", "mute", "lb", "constructor", "user:History"])("%j is no command", (line) => {
  expect(findPrefixCommand(bot, line)).toBeUndefined();
});
