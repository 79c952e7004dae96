import { describe, expect } from "../harness.ts";
import { approvalIn, ask, test } from "../support/ai.ts";
import { botMessages } from "../support/messages.ts";

const search = { name: "web_search", input: { query: "owls" } };

test("an approval expires after 30 s, and the answer outlives the Worker's request", async ({ sandbox, guild, ai }) => {
  ai.replies.push({ calls: [{ name: "ban", input: { user: guild.member.id } }] }, { text: "Another time." });
  await guild.mod.run("ask", { prompt: "ban them" });
  const question = await approvalIn(guild);
  await expect.poll(() => question.text, { timeout: 60_000 }).toContain("wasn't approved in time");
  await sandbox.idle();
  expect(question.components).toEqual([]);
  expect(guild.member.banned).toBe(false);
  expect(botMessages(guild).at(-1)?.text).toBe("Another time.");
});

test("a rate limit that is too long for the client loses no part", async ({ guild, companion: _, ai }) => {
  ai.replies.push({ text: `${"a".repeat(1500)}\n${"b".repeat(1500)}` });
  guild.faults.inject("POST /channels/*/messages", { status: 429, retryAfter: 11, times: 1 });
  guild.member.say(`<@${guild.bot.id}> go on`);
  await expect.poll(() => botMessages(guild).map(({ text }) => text[0]), { timeout: 60_000 }).toEqual(["a", "b"]);
});

describe("AI_CONFIG", () => {
  test("sets a provider of one's own, a reasoner without tools, and the fallback", async ({ sandbox, guild, ai }) => {
    const { url, config } = sandbox.upstreams.ai;
    const mine = {
      url: `${url}/custom/chat/completions`,
      model: "local",
      api_key: "mock-key-for-custom",
      auth_header: "X-Api-Key",
      auth_scheme: "",
      headers: { "X-Title": "bot" },
      timeout_secs: 5,
      refusal_markers: ["NOPE"],
    };
    const fallback = { on_censored: [], on_error: ["xai"], censored_reply: "Mum's the word." };
    const routing = { chat: "mine", reasoner: "deepseek-v4-pro", fast: "grok" };
    await sandbox.restart({ AI_CONFIG: config({ providers: { mine }, routing, fallback }) });

    ai.replies.push({ error: { status: 400, message: "NOPE" } });
    expect((await ask(sandbox, guild.member, "rude")).text).toBe("Mum's the word.");
    expect(ai.prompts[0]?.headers.get("x-title")).toBe("bot");

    ai.replies.push({ text: [new Promise(() => {})] }, { text: "From Grok." });
    expect((await ask(sandbox, guild.member, "stall")).text).toBe("From Grok.");

    ai.agreesWith = /deep reasoning/;
    ai.replies.push({ calls: [search] }, { text: "Shallow." }, { text: "Deep, from https://example.org/searxng" });
    expect((await ask(sandbox, guild.member, "think")).text).toBe("Deep, from https://example.org/searxng");
    expect(ai.prompts.at(-1)).toMatchObject({ model: "deepseek-v4-pro", tools: [] });
    expect(ai.prompts.at(-1)?.turns.at(-1)?.text).toContain("All about owls");
  });

  test("a mistake in it is named, and stops nothing else", async ({ sandbox, guild }) => {
    await sandbox.restart({ AI_CONFIG: '{"routing":{"chat":"deepsek"}}' });
    const named = "`AI_CONFIG`: routing.chat: unknown provider";
    expect((await guild.member.run("ask", { prompt: "hi" })).text).toContain(named);
    expect((await guild.mod.run("warn", { user: guild.member, reason: "works" })).text).toContain("works");
    expect((await guild.admin.run("status")).text).toContain(named);
    expect(await (await sandbox.operate("GET", "/check")).text()).toContain(named);
    expect((await sandbox.fetch("/health")).status).toBe(200);
  });
});

describe("a job that dies", () => {
  test("before it has acted answers once, in the same message", async ({ sandbox, guild, ai }) => {
    ai.replies.push({ text: ["First try", new Promise(() => {})] }, { text: "Second try" });
    await guild.member.run("ask", { prompt: "hi" });
    await sandbox.restart();
    await sandbox.clock.advance("5s");
    expect(botMessages(guild).map(({ text }) => text)).toEqual(["Second try"]);
  });

  test("after it has acted says so, and does not act again", async ({ sandbox, guild, ai }) => {
    ai.replies.push({ calls: [{ name: "banlist", input: {} }] }, { text: [new Promise(() => {})] });
    const reply = await guild.mod.run("ask", { prompt: "who is banned?" }, { until: "acknowledged" });
    await expect.poll(() => ai.prompts).toHaveLength(2);
    await sandbox.restart();
    await sandbox.clock.advance("5s");
    expect(reply.followUps.map(({ text }) => text)).toEqual([
      expect.stringContaining("Tempbans"),
      expect.stringContaining("I was interrupted"),
    ]);
    expect(ai.prompts).toHaveLength(2);
  });
});
