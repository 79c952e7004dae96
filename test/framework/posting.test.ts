import { ChannelFlags, ChannelType } from "discord-api-types/v10";
import { describe, expect } from "vitest";
import { discardPost, editMessage, sendMessage } from "../../src/framework/replies/send.ts";
import { connectDiscord } from "../../src/platform/discord/client.ts";
import { discord, test } from "../../tools/sandbox/discord/test-kit.ts";
import { bareContext } from "../support/bare-context.ts";

function connect() {
  const { apiBase, token, applicationId } = discord;
  const config = { DISCORD_API_BASE: apiBase, DISCORD_TOKEN: token, DISCORD_APPLICATION_ID: applicationId };
  return bareContext({ config, discord: connectDiscord(config) });
}

const addForum = (guild, settings = {}) => guild.addChannel("news", { type: ChannelType.GuildForum, ...settings });

describe("in a forum", () => {
  test.for([
    [{ content: "<@&123456789012345678>", embeds: [{ title: "**Big** news\\_1" }] }, "Big news_1"],
    [{ content: "<@123456789012345678>\n# Hello   there" }, "Hello there"],
    [{ content: "x".repeat(300) }, `${"x".repeat(99)}…`],
    [{ files: [{ name: "menu.txt", data: "Soup" }] }, expect.stringMatching(/^\d{4}-\d\d-\d\d$/)],
  ])("a message becomes a post with a readable title (%#)", async ([message, name], { guild }) => {
    await sendMessage(connect(), addForum(guild).id, message);
    expect(guild.threads.map((thread) => thread.name)).toEqual([name]);
  });

  test("a post is made once, and can be edited and deleted", async ({ guild }) => {
    const [ctx, forum] = [connect(), addForum(guild)];
    const sent = await sendMessage(ctx, forum.id, "First", { once: "a" });
    expect(await sendMessage(ctx, forum.id, "First", { once: "a" })).toEqual(sent);
    await editMessage(ctx, sent.channelId, sent.id, "Second");
    expect(guild.threads.map(({ messages }) => messages[0].content)).toEqual(["Second"]);
    await discardPost(ctx, { channelId: forum.id, once: "a" });
    expect(guild.threads[0].messages).toEqual([]);
  });

  test.for([true, false])("an unconfirmed post appears once (it was made: %s)", async (isMade, { guild }) => {
    const [ctx, forum] = [connect(), addForum(guild)];
    await sendMessage(ctx, forum.id, "News", { once: "twin" });
    guild.faults.inject("POST /channels/*/threads", { status: 502, afterApplying: isMade, times: 1 });
    await expect(sendMessage(ctx, forum.id, "News", { once: "a" })).rejects.toMatchObject({ uncertain: true });
    const sent = await sendMessage(ctx, forum.id, "News", { once: "a" });
    expect(guild.threads).toHaveLength(2);
    expect(sent).toEqual({ channelId: guild.threads[1].id, id: guild.threads[1].id });
  });

  test("that requires a tag, the post gets the first one that anyone may use", async ({ guild }) => {
    const tag = (id, moderated) => ({ id, name: id, moderated, emoji_id: null, emoji_name: null });
    const available_tags = [tag("100000000000000001", true), tag("100000000000000002", false)];
    await sendMessage(connect(), addForum(guild, { flags: ChannelFlags.RequireTag, available_tags }).id, "News");
    expect(guild.threads.map(({ tags }) => tags)).toEqual([["100000000000000002"]]);
  });
});

describe("publishing", () => {
  test("reaches followers once, and does nothing in an ordinary channel", async ({ guild }) => {
    const ctx = connect();
    const news = guild.addChannel("news", { type: ChannelType.GuildAnnouncement });
    for (const { id } of [news, news, guild.general]) await sendMessage(ctx, id, "News", { once: "a", publish: true });
    expect(news.messages.map(({ published }) => published)).toEqual([true]);
    expect(guild.general.messages.map(({ published }) => published)).toEqual([false]);
  });

  test("that Discord limits still leaves the post up", async ({ guild }) => {
    const news = guild.addChannel("news", { type: ChannelType.GuildAnnouncement });
    guild.faults.inject("POST /channels/*/messages/*/crosspost", { status: 429, retryAfter: 3000 });
    await sendMessage(connect(), news.id, "News", { publish: true });
    expect(news.messages.map(({ published }) => published)).toEqual([false]);
  });
});
