import { expect, test } from "vitest";
import { command, createBot, findPrefixCommand, group } from "../index.ts";

const list = (declaration) => command({ name: "list", description: "List", run: () => "", ...declaration });
const botWith = (...commands) => createBot([{ id: "notes", title: "Notes", description: "Notes", commands }]);

test.for(["prefix", "typed"])("aliases can be declared under `%s`", (key) => {
  const commands = [list({ [key]: { aliases: ["ls"] } })];
  const bot = botWith(group({ name: "note", description: "Notes", [key]: { aliases: ["n"] }, commands }));
  expect(findPrefixCommand(bot, "n ls")?.route?.name).toBe("note list");
});

test("a private group makes its nested subcommands private", () => {
  const tags = group({ name: "tag", description: "Tags", commands: [list()] });
  const bot = botWith(group({ name: "note", description: "Notes", private: true, commands: [list(), tags] }));
  expect([...bot.commands.values()].map((route) => route.command.private)).toEqual([true, true]);
});
