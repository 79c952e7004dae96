import { describe, expect } from "../../../test/harness.ts";
import { ask, test } from "../../../test/support/ai.ts";
import { botMessages } from "../../../test/support/messages.ts";

const vendors = ["deepseek", "gemini", "anthropic", "grok"] as const;
const search = { name: "web_search", input: { query: "owls" } };

describe.each(vendors)("%s", (vendor) => {
  const earlier = vendors.slice(0, vendors.indexOf(vendor));

  test("runs a tool loop with history, and gets its reasoning back", async ({ sandbox, guild, ai }) => {
    ai.down.push(...earlier);
    ai.replies.push({ text: "Hello." }, { text: "Looking.", calls: [search, search] }, { text: "Owls hoot." });
    await ask(sandbox, guild.member, "hi");
    const reply = await ask(sandbox, guild.member, "owls?");
    expect(reply.text).toBe("Looking.\n\nOwls hoot.\n\n-# Sources: [example.org](<https://example.org/searxng>)");
    expect(ai.prompts.map((prompt) => prompt.vendor)).toEqual([vendor, vendor, vendor]);
    expect(ai.prompts[2]?.turns.at(-1)).toEqual({ role: "tool", text: expect.stringContaining("All about owls") });
  });
});

describe("fallback", () => {
  test("each provider can carry on the tool loop of one that fails, and no tool runs twice", async ({
    sandbox,
    guild,
    ai,
  }) => {
    const outage = { error: { status: 500 } };
    const banlist = { calls: [{ name: "banlist", input: {} }] };
    ai.replies.push(banlist, outage, { calls: [search] }, outage, outage, { calls: [search] }, outage, {
      text: "Done.",
    });
    const reply = await ask(sandbox, guild.mod, "go");
    expect(ai.prompts.map(({ vendor }) => vendor.slice(0, 3)).join()).toBe("dee,dee,gem,gem,dee,ant,ant,dee");
    expect(reply.text).toContain("Done.");
    expect(reply.followUps).toHaveLength(1);
  });

  test("a stream that is cut midway, or empty, is not an answer", async ({ sandbox, guild, ai }) => {
    const cut = { text: "Half a", end: "cut" } as const;
    ai.replies.push(cut, { text: "", end: "length" }, cut, { text: "A whole answer." });
    expect((await ask(sandbox, guild.member, "hi")).text).toBe("A whole answer.");
  });

  test("when all are down the member is told privately, without the provider's words", async ({
    sandbox,
    guild,
    ai,
  }) => {
    ai.replies.push(...vendors.map(() => ({ error: { status: 401, message: "Bad key sk-secret" } })));
    const reply = await ask(sandbox, guild.member, "hi");
    expect(reply).toMatchObject({ private: true, text: expect.stringContaining("key may be wrong") });
    expect(botMessages(guild)).toEqual([]);
    expect(JSON.stringify(sandbox.logs)).not.toContain("sk-secret");
  });

  test("filters, however they show, lead to the next provider and at last to a plain refusal", async ({
    sandbox,
    guild,
    ai,
  }) => {
    const filtered = { text: "Forbidden", end: "filter" } as const;
    ai.replies.push({ error: { status: 400, message: "Content Exists Risk" } }, filtered, filtered, filtered);
    const reply = await ask(sandbox, guild.member, "hi");
    expect(reply.text).toContain("filter blocked that");
    expect(ai.prompts.map(({ vendor }) => vendor)).toEqual(vendors);
    expect(botMessages(guild)).toEqual([]);
  });

  test("a polite refusal gets a second opinion, and stands if there is none", async ({ sandbox, guild, ai }) => {
    ai.agreesWith = /refuse or dodge/;
    ai.replies.push({ text: "Let's talk about something else." }, { text: "It was in 1989." });
    expect((await ask(sandbox, guild.member, "when?")).text).toBe("It was in 1989.");
    ai.down.push("gemini", "anthropic", "grok");
    ai.replies.push({ text: "I'd rather not." });
    expect((await ask(sandbox, guild.member, "where?")).text).toBe("I'd rather not.");
  });
});

describe("a busy provider", () => {
  const busy = { error: { status: 429, code: "RESOURCE_EXHAUSTED", retryAfter: 0.01 } };
  const refused = { error: { status: 401 } };

  test("is asked again once no other can answer, and no tool runs twice", async ({ sandbox, guild, ai }) => {
    ai.replies.push({ calls: [{ name: "banlist", input: {} }] }, refused, busy, refused, refused, busy);
    ai.replies.push({ text: "Done." });
    const reply = await ask(sandbox, guild.mod, "go");
    expect(ai.prompts.map(({ vendor }) => vendor.slice(0, 3)).join()).toBe("dee,dee,gem,ant,gro,gem,gem");
    expect(reply.text).toContain("Done.");
    expect(reply.followUps).toHaveLength(1);
  });

  test("is given up on after three retries, or at once if it asks for a long wait", async ({ sandbox, guild, ai }) => {
    ai.replies.push(...Array(7).fill(busy));
    expect((await ask(sandbox, guild.member, "hi")).text).toContain("Try again in a minute");
    expect(ai.prompts).toHaveLength(7);
    ai.replies.push(...Array(4).fill({ error: { status: 429, retryAfter: 3600 } }));
    expect((await ask(sandbox, guild.mod, "hi")).text).toContain("Try again in a minute");
    expect(ai.prompts).toHaveLength(11);
  });
});

test.for([
  [{ status: 400, code: "FAILED_PRECONDITION", message: "User location is not supported for the API use." }, "region"],
  [{ status: 429, code: "insufficient_quota" }, "out of credits"],
  [{ status: 404, code: "not_found_error" }, "couldn't find the model"],
])("a refusal that is not about the key is named and logged: %j", async ([error, advice], { sandbox, guild, ai }) => {
  ai.replies.push(...vendors.map(() => ({ error })));
  const reply = await ask(sandbox, guild.member, "hi");
  expect(reply).toMatchObject({ private: true, text: expect.stringContaining(advice) });
  expect(sandbox.logs.filter(({ guildId, code }) => guildId === guild.id && code === error.code)).toHaveLength(4);
});

test("reasoning in the text is neither posted nor remembered", async ({ sandbox, guild, ai }) => {
  ai.replies.push({ text: "<think>They said hi.</think>\n\nHello." });
  expect((await ask(sandbox, guild.member, "hi")).text).toBe("Hello.");
  await ask(sandbox, guild.member, "again");
  expect(ai.prompts[1]?.turns[1]).toEqual({ role: "assistant", text: "Hello." });
});

test("by default a hard question goes to the reasoner", async ({ sandbox, guild, ai }) => {
  ai.agreesWith = /deep reasoning/;
  await ask(sandbox, guild.member, "prove it");
  expect(ai.prompts[0]?.body).toMatchObject({ reasoning_effort: "max", max_tokens: 65_536 });
});
