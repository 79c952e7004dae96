import { describe, expect, refusal, test } from "./fixture/harness.ts";

const download = async (message) => (await fetch(message.attachments[0].url)).text();

test("nothing pings unless the reply names it", async ({ guild }) => {
  expect((await guild.member.run("shout")).pinged).toEqual([]);
  expect((await guild.member.run("shout", { ping: true })).pinged).toEqual([guild.member.id]);
});

test("a reply can carry a file", async ({ guild }) => {
  expect(await download((await guild.member.run("file")).message)).toBe("hello");
});

test.for([true, false])("a large file follows a deferral that has its privacy (%s)", async (secret, { guild }) => {
  const reply = await guild.member.run("large-file", { secret });
  expect(reply).toMatchObject({ deferred: true, private: secret, followUps: [] });
  expect(await download(reply.message)).toHaveLength(76_000);
});

test("a message command can answer with a file", async ({ guild }) => {
  expect(await download((await guild.member.runOn("Save", guild.mod.say("keep me"))).message)).toBe("keep me");
});

describe("a slow handler", () => {
  const acknowledged = { until: "acknowledged" };

  /** Holds the handlers until each interaction has been deferred. */
  async function deferred(guild, start) {
    const hold = guild.faults.inject("GET /guilds/*/roles", { hold: true });
    const replies = await Promise.all(start());
    expect(replies.filter((reply) => !reply.deferred)).toEqual([]);
    hold.lift();
    return replies;
  }

  test("is deferred in time, and its answer keeps its privacy", async ({ guild, expectErrors }) => {
    expectErrors(/fixture crash/);
    const [open, declared, file, refused, crashed, form] = await deferred(guild, () => [
      guild.member.run("slow", { next: "answer" }, acknowledged),
      guild.member.run("slow-private", { next: "answer" }, acknowledged),
      guild.member.run("slow", { next: "file" }, acknowledged),
      guild.member.run("slow", { next: "refuse" }, acknowledged),
      guild.member.run("slow", { next: "crash" }, acknowledged),
      guild.member.run("slow-survey", {}, acknowledged),
    ]);
    expect(await open.waitFor("answer")).toMatchObject({ text: "slow answer", private: false });
    expect(await declared.waitFor("answer")).toMatchObject({ text: "slow answer", private: true });
    expect(await download((await file.waitFor("answer")).message)).toBe("slow file");
    expect((await refused.waitFor("private")).text).toBe("Not today.");
    expect((await crashed.waitFor("private")).text).toContain("reference");
    expect((await form.waitFor("private")).text).toContain("took too long to open");
    expect(guild.general.messagesFor(guild.mod)).toHaveLength(2);
  });

  test("refuses privately although a moderator has deleted its thinking", async ({ guild }) => {
    const hold = guild.faults.inject("GET /guilds/*/roles", { hold: true });
    const reply = await guild.member.run("slow", { next: "refuse" }, acknowledged);
    reply.message.delete();
    hold.lift();
    await expect.poll(() => reply.followUps.map((one) => [one.text, one.private])).toEqual([["Not today.", true]]);
  });

  test("behind a button updates its message, or answers privately", async ({ guild }) => {
    const [first, second] = [await guild.member.run("buttons"), await guild.member.run("buttons")];
    const [updated, secret] = await deferred(guild, () => [
      first.click("Slow", acknowledged),
      second.click("Slow secret", acknowledged),
    ]);
    expect((await updated.waitFor("edit")).text).toBe("slow update");
    expect(await secret.waitFor("followUp")).toMatchObject({ text: "slow secret", private: true });
    expect(second.text).toContain("buttons");
  });

  test("is answered once, even if Discord does not know the webhook at first", async ({ guild }) => {
    guild.faults.inject("PATCH /webhooks/*/*/messages/*", { status: 404, code: 10015, times: 2 });
    const [reply] = await deferred(guild, () => [guild.member.run("slow", { next: "answer" }, acknowledged)]);
    expect(await reply.waitFor("answer")).toMatchObject({ text: "slow answer", followUps: [] });
  });
});

describe("the Discord client", () => {
  const calls = (guild, method, path) => guild.log.filter((call) => call.method === method && call.path.endsWith(path));

  test.for([
    ["a 429", { status: 429 }],
    ["a 502 as HTML", { html: true }],
    ["a dropped connection", { drop: true }],
  ])("rides out %s", async ([, fault], { guild }) => {
    guild.faults.inject("GET /guilds/*/roles", { ...fault, times: 1 });
    expect((await guild.member.run("slow", { next: "answer" })).text).toBe("slow answer");
    expect(calls(guild, "GET", "/roles")).toHaveLength(2);
  });

  test("waits as long as a 429 asks", async ({ guild }) => {
    guild.faults.inject("GET /guilds/*/roles", { status: 429, retryAfter: 0.4, times: 1 });
    await guild.member.run("slow", { next: "answer" });
    const [limited, repeated] = calls(guild, "GET", "/roles");
    expect(repeated.time - limited.time).toBeGreaterThanOrEqual(400);
  });

  test("gives up at once on a long rate limit, with advice", async ({ guild }) => {
    guild.faults.inject("GET /guilds/*/roles", { status: 429, retryAfter: 600, times: 1 });
    expect((await guild.member.run("slow", { next: "answer" }, refusal)).text).toContain("rate limiting me");
  });

  test.for([
    [{ status: 400, code: 200000 }, "AutoMod"],
    [{ status: 404, code: 10015 }, "I was interrupted"],
    [{ status: 400, code: 50083 }, "closed or locked"],
    [{ status: 403, code: 160005 }, "closed or locked"],
    [{ status: 400, code: 30013 }, "reached Discord's channel limit"],
    [{ status: 400, code: 30035 }, "aren't members"],
    [{ status: 400, code: 40003 }, "rate limiting me"],
    [{ status: 403, html: true }, "having issues"],
  ])("has advice for %j, and logs no bug", async ([fault, advice], { guild }) => {
    guild.faults.inject("GET /guilds/*/roles", { ...fault, times: 1 });
    expect((await guild.member.run("slow", { next: "answer" }, refusal)).text).toContain(advice);
  });

  test("names a rejected token, and still has it afterwards", async ({ guild }) => {
    guild.faults.inject("GET /guilds/*/roles", { status: 401, times: 1 });
    expect((await guild.member.run("slow", { next: "answer" }, refusal)).text).toContain("DISCORD_TOKEN");
    expect((await guild.member.run("slow", { next: "answer" })).text).toBe("slow answer");
  });

  test("posts a message once when its first answer was lost", async ({ guild }) => {
    guild.faults.inject("POST /channels/*/messages", { status: 502, afterApplying: true, times: 1 });
    await guild.member.run("later", { text: "once" });
    await expect.poll(() => calls(guild, "GET", "/messages")).toHaveLength(1);
    expect(calls(guild, "POST", "/messages")).toHaveLength(2);
    expect(guild.general.messagesFor(guild.mod).map(({ text }) => text)).toEqual(["once (attempt 1)"]);
  });

  test("does not repeat a post that has no nonce", async ({ guild }) => {
    const buttons = await guild.member.run("buttons");
    guild.faults.inject("POST /webhooks/*/*", { status: 502, afterApplying: true });
    guild.faults.inject("GET /guilds/*/roles", { delay: 1900 });
    const reply = await buttons.click("Slow secret", { until: "followUp" });
    await expect(reply.waitFor(({ followUps }) => followUps.length > 1, 500)).rejects.toThrow("waited");
  });
});
