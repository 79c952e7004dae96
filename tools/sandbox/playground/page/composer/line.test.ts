import { ChannelType, ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { encodeMentions } from "../directory.ts";
import { completions } from "./complete.ts";
import { parseLine, runnables } from "./line.ts";
import { parseValues } from "./values.ts";

const option = (name, type, extra = {}) => ({ name, type, description: name, ...extra });
const command = (name, ...options) => ({ name, type: 1, description: name, options });
const commands = runnables([
  command(
    "ban",
    option("user", Type.User, { required: true }),
    option("duration", Type.String),
    option("reason", Type.String),
  ),
  command("banlist"),
  command(
    "stock",
    option("buy", Type.Subcommand, {
      options: [
        option("symbol", Type.String, { autocomplete: true }),
        option("shares", Type.Integer, { min_value: 1, max_value: 100 }),
        option("price", Type.Number),
        option("order", Type.String, { choices: [{ name: "At market", value: "market" }] }),
        option("quiet", Type.Boolean),
        option("in", Type.Channel, { channel_types: [ChannelType.GuildText] }),
      ],
    }),
  ),
]);
const directory = {
  people: ["member", "mod", "twin", "twin"].map((name, index) => ({ id: `1${index}`, name, membership: "member" })),
  roles: [{ id: "20", name: "mod team" }],
  channels: [
    { id: "30", name: "general", type: ChannelType.GuildText },
    { id: "31", name: "Lounge", type: ChannelType.GuildVoice },
  ],
};
const context = { directory, offered: { symbol: [{ name: "Apple Inc.", value: "AAPL" }] }, files: [] };
const read = (text) => parseValues(parseLine(text, commands), context);

test.each([
  ["/ban user:@member duration:10s", { user: "10", duration: "10s" }],
  ["  /BAN  User: MEMBER   reason: two  words ", { user: "10", reason: "two  words" }],
  ["/ban user:<@13> reason:said user:x at 10:30", { user: "13", reason: "said user:x at 10:30" }],
  ['/ban 11 reason:"no duration:1d here" duration:', { user: "11", reason: "no duration:1d here" }],
  ["/ban mod reason:ask @member", { user: "11", reason: "ask <@10>" }],
  ["/stock  buy symbol:Apple Inc. shares:3 price:.5", { symbol: "AAPL", shares: 3, price: 0.5 }],
  ["/stock buy order:at market quiet:FALSE in:#general", { order: "market", quiet: false, in: "30" }],
  ["/banlist", {}],
])("reads %j", (text, values) => {
  expect(read(text)).toEqual({ values, problem: null });
});

test.each([
  ["/ban duration:1d", "user is required"],
  ["/ban user:@nobody", 'nothing here is called "@nobody"'],
  ["/ban user:@twin", "more than one"],
  ["/banlist all", 'no option for "all"'],
  ["/stock buy shares:1.5", "isn't a whole number"],
  ["/stock buy shares:101", "at most 100"],
  ["/stock buy price:1,5", "isn't a number"],
  ["/stock buy order:limit", "choose one of At market"],
  ["/stock buy in:#Lounge", "nothing here"],
])("refuses %j", (text, problem) => {
  expect(read(text).problem).toContain(problem);
});

test.each(["/stock", "/bank", "ban", "/"])("%j is no command", (text) => {
  expect(parseLine(text, commands)).toBeNull();
});

test.each([
  ["/ba", ["/ban user:", "/banlist "]],
  ["/buy", ["/stock buy "]],
  ["/ban user:@me", ["/ban user:@member "]],
  ["/ban user:tw", ["/ban user:<@12> ", "/ban user:<@13> "]],
  ["/ban user:@mod ", ["/ban user:@mod duration:", "/ban user:@mod reason:"]],
  ["/ban user:@mod duration:1d re", ["/ban user:@mod duration:1d reason:"]],
  ["/stock buy symbol:a", ["/stock buy symbol:Apple Inc. "]],
  ["see #gen", ["see #general "]],
])("completes %j", (text, expected) => {
  const offered = completions(text, text.length, commands, context);
  expect(offered.map(({ from, to, insert }) => text.slice(0, from) + insert + text.slice(to))).toEqual(expected);
});

test("names become mentions, except in code, addresses and longer words", () => {
  expect(encodeMentions("@Member, @mod team #general `@mod` a@mod @modern", directory)).toBe(
    "<@10>, <@&20> <#30> `@mod` a@mod @modern",
  );
});

test("a quoted value comes back as typed, whatever it holds", async () => {
  const piece = fc.constantFrom("a", " ", ":", " duration:", " user:", "\n", "/ban", "é", "\\");
  await fc.assert(
    fc.property(fc.array(piece, { minLength: 1 }), (pieces) => {
      const reason = pieces.join("");
      expect(read(`/ban reason:"${reason}" user:mod`).values).toEqual({ reason, user: "11" });
    }),
    { seed: 1 },
  );
});
