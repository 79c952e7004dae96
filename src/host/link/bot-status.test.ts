import { expect, test } from "vitest";
import { BotStatus } from "./bot-status.ts";

const request = (text) => ({ guildId: null, kind: "setStatus", data: { text } });

function storage(entries = []) {
  const map = new Map(entries);
  return Object.assign(map, { put: map.set });
}

const shown = (kv, BOT_STATUS) => new BotStatus(kv, { BOT_STATUS }).current.data.text;

test("the operator can replace the default status line, or have none", () => {
  expect([undefined, "Beep", "None"].map((text) => shown(storage(), text))).toEqual([
    "Type /help to get started",
    "Beep",
    "",
  ]);
});

test("a rule's status lasts until the operator changes the variable", () => {
  const kv = storage();
  new BotStatus(kv, { BOT_STATUS: "Beep" }).setOverride(request("Movie night"));
  expect([shown(kv, "Beep"), shown(kv, "Boop")]).toEqual(["Movie night", "Boop"]);
});

test("a status that a rule set in an earlier release is kept", () => {
  const kv = storage([["status:v1", request("Movie night")]]);
  expect([shown(kv, undefined), shown(kv, "Beep")]).toEqual(["Movie night", "Beep"]);
});
