import { ChannelType } from "discord-api-types/v10";
import { describeMessage, readableText } from "edgewise/messages";
import { expect } from "vitest";
import { parseEvent } from "../../src/platform/link/protocol.ts";
import { test } from "../../tools/sandbox/discord/test-kit.ts";
import { toLinkEvent } from "../../worker-voice/src/events.ts";

/** The last message event, as it is after the companion has trimmed it and the Worker has parsed it. */
function lastEvent(dispatches) {
  const event = dispatches.map(toLinkEvent).findLast((one) => one?.kind.startsWith("message"));
  return parseEvent(JSON.parse(JSON.stringify({ ...event, stream: "s", seq: 1, at: 0 }))).data;
}

const botPost = (guild, body) => guild.general.post(guild.bot.user, body);
const card = { author: { name: "Shop" }, title: "Free", fields: [{ name: "Where", value: "discord.gg/x" }] };
const layout = { type: 17, components: [{ type: 9, components: [{ type: 10, content: "Deep" }] }] };

test.for([
  [
    "a forward",
    ({ member, mod }) => member.forward(mod.say("discord.gg/x")),
    "discord.gg/x",
    "[forwarded: discord.gg/x]",
  ],
  [
    "a forward of a forward with a sticker",
    ({ member, mod }) => member.forward(mod.forward(mod.say("Hi", { sticker: "wave" }))),
    "Hi\nwave",
    "[forwarded: Hi]\n[forwarded sticker: wave]",
  ],
  [
    "a forwarded embed",
    (guild) => guild.member.forward(botPost(guild, { embeds: [card] })),
    "Shop\nFree\nWhere: discord.gg/x",
    "[forwarded embed: Shop | Free | Where: discord.gg/x]",
  ],
  ["a layout", (guild) => botPost(guild, { components: [layout] }), "Deep", "Deep"],
  ["a poll", ({ member }) => member.startPoll("Soup?", ["Yes", "No"]), "Soup?\nYes\nNo", "[poll: Soup? | Yes | No]"],
  ["a sticker", ({ member }) => member.say("", { sticker: "turnip" }), "turnip", "[sticker: turnip]"],
  [
    "a forum post",
    (guild) => guild.member.startPost(guild.addChannel("help", { type: ChannelType.GuildForum }), "Turnips", "Why?"),
    "Turnips\nWhy?",
    "[title: Turnips]\nWhy?",
  ],
  [
    "a link preview",
    ({ member }) => member.say("https://a.example").addPreview({ type: "rich", title: "Turnip" }),
    "https://a.example",
    "https://a.example\n[link preview: Turnip]",
  ],
])("the text of %s reaches features", ([, act, text, description], { guild, dispatches }) => {
  act(guild);
  expect(readableText(lastEvent(dispatches))).toBe(text);
  expect(describeMessage(lastEvent(dispatches))).toBe(description);
});

test("only the first message of a forum post carries its title", ({ guild, dispatches }) => {
  const post = guild.member.startPost(guild.addChannel("help", { type: ChannelType.GuildForum }), "Turnips", "Why?");
  guild.mod.say("Because", { channel: post });
  expect(readableText(lastEvent(dispatches))).toBe("Because");
});

test("a part in a shape that we do not know leaves the content readable", ({ guild, dispatches }) => {
  guild.general.post(guild.member.user, { content: "Hello", poll: { question: "new shape" } });
  expect(readableText(lastEvent(dispatches))).toBe("Hello");
});
