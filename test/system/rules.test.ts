import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { listen } from "../../tools/sandbox/listen.ts";
import { configure, expect, test } from "../harness.ts";
import { botSaid } from "../support/messages.ts";
import { countAttempts, setRules } from "../support/rules.ts";

const on = (text) => ({ type: "message", text });
const send = (text) => ({ type: "send", text });

test("a retry repeats no finished step, and a delay survives a deploy", async ({ guild, sandbox, companion }) => {
  const steps = [{ type: "create_channel", name: "once" }, send("one"), { type: "delay", duration: "2h" }, send("two")];
  await setRules(sandbox, guild, { trigger: on("go"), steps });
  guild.faults.inject("POST /channels/*/messages", { status: 429, retryAfter: 1, times: 1 });
  guild.faults.inject("POST /channels/*/messages", { status: 502, times: 4, afterApplying: true });
  guild.member.say("go");
  await sandbox.clock.advance("1m");
  expect(botSaid(guild)).toEqual(["one"]);
  await companion.stop();
  await sandbox.restart();
  await sandbox.clock.advance("2h");
  expect(botSaid(guild)).toEqual(["one", "two"]);
  expect(await countAttempts(sandbox, guild, { outcome: "failed" })).toBeGreaterThan(0);
  expect(guild.channels.filter(({ name }) => name === "once")).toHaveLength(1);
});

test("a step whose outcome is unknown is not done again", async ({ guild, sandbox, companion }) => {
  await setRules(sandbox, guild, {
    trigger: on("go"),
    steps: [{ type: "create_channel", name: "once" }, send("Made")],
  });
  const hold = guild.faults.inject("POST /guilds/*/channels", { hold: true, afterApplying: true, times: 1 });
  guild.member.say("go");
  await hold.reached;
  await companion.stop();
  await sandbox.restart();
  hold.lift();
  await expect.poll(async () => (await guild.admin.run("rules list")).text).toContain("To avoid running it twice");
  expect(guild.channels.filter(({ name }) => name === "once")).toHaveLength(1);
  expect(botSaid(guild)).toEqual([]);
});

test("values stay text in a webhook's address and JSON", async ({ guild, sandbox }) => {
  const calls = [];
  const server = await listen(
    createServer(async (request, response) => {
      calls.push([request.url, JSON.parse(await readText(request))]);
      response.end();
    }),
  );
  const hook = {
    type: "webhook",
    url: `${server.url}/in/{message}?q={message}`,
    body: '{"said": ["{message}"], "n": 1}',
  };
  const rule = { trigger: { type: "command", name: "hook", description: "Hook", prompt: "Say" }, steps: [hook] };
  try {
    await setRules(sandbox, guild, rule);
    await sandbox.idle();
    const text = 'a/b?c=1&d#"], "admin": true';
    expect((await guild.member.run("hook", { text })).text).toBe("Done.");
    expect((await guild.member.run("hook", { text: ".." })).text).toContain("in its path");
    expect(calls).toEqual([[`/in/${encodeURIComponent(text)}?q=${encodeURIComponent(text)}`, { said: [text], n: 1 }]]);

    await sandbox.restart({ ALLOW_PRIVATE_URLS: "false" });
    expect((await guild.member.run("hook", { text })).text).toContain("private network");
    expect(calls).toHaveLength(1);
  } finally {
    await server.close();
  }
});

test("only the home server sets the status, and the next companion keeps it", async ({ guild, sandbox }) => {
  const rule = {
    trigger: { type: "command", name: "mood", description: "Mood" },
    steps: [{ type: "set_status", text: "With {user}" }],
  };
  await expect(setRules(sandbox, guild, rule)).rejects.toThrow("home server");
  await sandbox.restart({ DISCORD_GUILD_ID: guild.id });
  await setRules(sandbox, guild, rule);
  await sandbox.idle();
  const { commands } = sandbox.discord.gateway;
  const statuses = () => commands.filter(({ op }) => op === 3).map(({ d }) => d.activities[0]?.state);

  const first = await sandbox.upstreams.companions.attach(guild);
  await guild.member.run("mood");
  await expect.poll(() => statuses().at(-1)).toBe("With member");
  await first.stop();
  commands.length = 0;
  const second = await sandbox.upstreams.companions.attach(guild);
  await expect.poll(statuses).toContain("With member");
  await second.stop();
  // Or every later companion of this sandbox would be sent it.
  await sandbox.wipe();
});

test("all invites from 200 members are deleted, and staff hear once", async ({ guild, sandbox, companion: _ }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const raiders = Array.from({ length: 200 }, (_, index) => guild.addMember(`raider${index}`));
  await sandbox.idle();
  await setRules(sandbox, guild, {
    trigger: { type: "message", match: "regex", text: "discord\\.gg/\\w+" },
    steps: [{ type: "delete_message" }, { type: "dm", text: "No invites, please." }],
  });
  const messages = raiders.map((raider) => raider.say("discord.gg/raid"));
  await expect.poll(() => messages.filter(({ deleted }) => deleted).length, { timeout: 90_000 }).toBe(200);
  expect(await countAttempts(sandbox, guild)).toBe(200);
  await expect.poll(() => botSaid(guild, guild.modLog).filter((text) => text.includes("too often"))).toHaveLength(1);
  expect(raiders.filter(({ dms }) => dms.length > 0).length).toBeLessThanOrEqual(60);
  expect(guild.log.filter(({ path }) => path.endsWith("/bulk-delete"))).not.toEqual([]);
});

test("more members are timed out than Discord allows at once", async ({ guild, sandbox, companion: _ }) => {
  const raiders = Array.from({ length: 35 }, (_, index) => guild.addMember(`raider${index}`));
  await sandbox.idle();
  await setRules(sandbox, guild, { trigger: on("spam"), steps: [{ type: "timeout", duration: "1h" }] });
  for (const raider of raiders) raider.say("spam");
  await expect.poll(() => raiders.filter(({ timedOut }) => timedOut).length, { timeout: 90_000 }).toBe(35);
});

test("a slow reply does not hold up the deletion after it", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, {
    trigger: on("spam"),
    steps: [{ type: "reply", text: "No" }, { type: "delete_message" }],
  });
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
  const message = guild.member.say("spam");
  await expect.poll(() => message.deleted).toBe(true);
  hold.lift();
  await expect.poll(() => botSaid(guild)).toEqual(["No"]);
});

test("a rule that needs more calls than one invocation allows continues in another", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const channels = Array.from({ length: 8 }, (_, index) =>
    guild.addThread(guild.general, `thread ${index}`, { by: guild.admin }),
  );
  const steps = channels.flatMap(({ id }) => [{ type: "to_channel", channel: id }, send("{memberCount}"), send("Hi")]);
  await setRules(sandbox, guild, { trigger: on("go"), steps });
  guild.member.say("go");
  expect(await countAttempts(sandbox, guild)).toBeGreaterThan(1);
  expect(channels.map((channel) => botSaid(guild, channel).length)).toEqual(Array(8).fill(2));
});
