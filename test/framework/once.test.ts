import { describe, expect } from "vitest";
import { sendMessage } from "../../src/framework/replies/send.ts";
import { connectDiscord } from "../../src/platform/discord/client.ts";
import { DiscordError } from "../../src/platform/discord/errors.ts";
import { discord, test } from "../../tools/sandbox/discord/test-kit.ts";
import { bareContext } from "../support/bare-context.ts";

const NEWS = { content: " News ", embeds: [{ title: "Today", fields: [{ name: "Weather", value: "Rain" }] }] };

function botIn({ general, faults }) {
  const { apiBase, token, applicationId } = discord;
  const config = { DISCORD_API_BASE: apiBase, DISCORD_TOKEN: token, DISCORD_APPLICATION_ID: applicationId };
  const ctx = bareContext({ config, discord: connectDiscord(config) });
  const send = (once, message = NEWS) => sendMessage(ctx, general.id, message, { once });

  /** The 403 ends the client's own retries early, which saves time. Discord then forgets the nonce. */
  async function sendUnconfirmed(once, { isMade }) {
    faults.inject("POST /channels/*/messages", { status: 502, afterApplying: isMade, times: 1 });
    faults.inject("POST /channels/*/messages", { status: 403, code: 50013, times: 1 });
    await expect(send(once)).rejects.toMatchObject({ uncertain: true });
    discord.world.nonces.forget();
  }
  return { send, sendUnconfirmed };
}

describe("a named post, once Discord has forgotten its nonce,", () => {
  test("is not made again, with no call", async ({ guild }) => {
    const { send } = botIn(guild);
    const first = await send("a");
    discord.world.nonces.forget();
    expect(await send("a")).toEqual(first);
    expect(guild.log).toHaveLength(1);
  });

  test("is found if it was never confirmed, even if the retry is worded otherwise", async ({ guild }) => {
    const { send, sendUnconfirmed } = botIn(guild);
    await sendUnconfirmed("a", { isMade: true });
    const [made] = guild.general.messages;
    made.edit({ embeds: [...made.embeds, { type: "link", title: "A preview" }] });
    for (let said = 0; said < 150; said++) guild.member.say("Chat");
    expect(await send("a", "Other news")).toMatchObject({ id: made.id });
    expect(guild.general.messages).toHaveLength(151);
  });

  test("is made if it was not, whatever else reads like it", async ({ guild }) => {
    const { send, sendUnconfirmed } = botIn(guild);
    guild.general.post(guild.member.user, NEWS);
    await sendUnconfirmed("a", { isMade: false });
    await send("twin");
    await send(undefined, "News");
    await send("a");
    expect(guild.general.messages).toHaveLength(4);
  });

  test("waits while the channel cannot be looked at", async ({ guild }) => {
    const { send, sendUnconfirmed } = botIn(guild);
    await sendUnconfirmed("a", { isMade: true });
    guild.faults.inject("GET /channels/*/messages", { status: 403, code: 50001, times: 1 });
    await expect(send("a")).rejects.toThrow(DiscordError);
    await send("a");
    expect(guild.general.messages).toHaveLength(1);
  });

  test("is not looked for after a refusal", async ({ guild }) => {
    const { send } = botIn(guild);
    guild.faults.inject("POST /channels/*/messages", { status: 403, code: 50013, times: 1 });
    await expect(send("a")).rejects.toThrow(DiscordError);
    await send("a");
    expect(guild.log.map(({ method }) => method)).toEqual(["POST", "POST"]);
  });
});
