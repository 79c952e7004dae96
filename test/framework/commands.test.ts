import { describe, expect, refusal, test } from "./fixture/harness.ts";

const parsed = async (reply) => JSON.parse((await reply).text);

describe("options", () => {
  test("each kind arrives as its own type", async ({ guild }) => {
    const reply = guild.member.run("parse", {
      text: " hi ",
      whole: 9,
      real: 0.5,
      flag: false,
      user: guild.addUser("outsider"),
      member: guild.mod,
      role: guild.modRole,
      channel: guild.modLog,
      any: guild.adminRole,
      file: new File(["x"], "a.txt"),
      size: "l",
      length: "1h 30M",
      loud: "quiet",
    });
    expect(await parsed(reply)).toEqual({
      text: "hi",
      whole: 9,
      real: 0.5,
      flag: false,
      user: ["outsider", false],
      member: "mod",
      role: "Moderators",
      channel: "mod-log",
      any: "Admins",
      file: "a.txt",
      size: "l",
      length: 5_400_000,
      loud: "QUIET",
    });
  });

  test("left out, an option is its default or undefined", async ({ guild }) => {
    expect(await parsed(guild.member.run("parse"))).toEqual({ whole: 3 });
  });

  test("one-of-two takes either form, and names both when neither fits", async ({ guild }) => {
    expect(await parsed(guild.member.run("parse", { either: `<@${guild.mod.id}>` }))).toMatchObject({ either: "mod" });
    expect(await parsed(guild.member.run("parse", { either: " 12 " }))).toMatchObject({ either: 12 });
    const { text } = await guild.member.run("parse", { either: "1,5" }, refusal);
    expect(text).toMatch(/\*\*either\*\*.*\n- A member: I couldn't find.*\n- A count: Must be a whole number/);
    expect((await guild.member.run("parse", { either: "1,500" }, refusal)).text).toContain(
      "could be a thousands separator",
    );
  });

  test("a list takes mentions, IDs and names, and says which item is wrong", async ({ guild }) => {
    const team = `<@${guild.mod.id}><@${guild.owner.id}> ${guild.member.id}, ADMIN`;
    expect((await parsed(guild.member.run("parse", { team }))).team).toEqual(["mod", "owner", "member", "admin"]);
    const { text } = await guild.member.run("parse", { team: "mod nobody" }, refusal);
    expect(text).toMatch(/\*\*team\*\*.*\*\*nobody\*\*.*couldn't find that user/);
  });

  test("a member option refuses someone outside the server", async ({ guild }) => {
    const reply = await guild.member.run("parse", { member: guild.addUser("outsider") }, refusal);
    expect(reply.text).toContain("isn't in this server");
  });

  test.for([
    [{ name: "whole", type: 4, value: 10 }, "Must be at most 9"],
    [{ name: "text", type: 3, value: "sixsix" }, "at most 5"],
    [{ name: "size", type: 3, value: "xl" }, "Choose one of: s, l"],
  ])("what a stale registration lets through is checked again: %j", async ([given, problem], { guild, sandbox }) => {
    const payload = JSON.parse((await guild.member.run("parse")).request.body);
    const stale = { ...payload, id: String(BigInt(payload.id) + 1n), data: { ...payload.data, options: [given] } };
    const { data } = await (await sandbox.discord.post(sandbox.discord.signed(stale))).json();
    expect(data).toMatchObject({ content: expect.stringContaining(problem), flags: 64 });
  });

  test("autocomplete gives at most 25 suggestions", async ({ guild }) => {
    const choices = await guild.member.autocomplete("parse", { fruit: "ap" });
    expect(choices).toHaveLength(25);
    expect(choices[0]).toMatchObject({ name: "ap0", value: "ap0" });
  });

  test("context commands get their target, and may share a name", async ({ guild }) => {
    expect((await guild.member.runOn("Name", guild.mod)).text).toBe("mod");
    expect((await guild.member.runOn("Name", guild.general.seed(guild.mod, "some words"))).text).toBe("some words");
  });
});

describe("guards", () => {
  test("subcommands inherit their groups' guards, even where Discord's own check is overridden", async ({ guild }) => {
    const overridden = { ...refusal, ignorePermissions: true, channel: guild.modLog };
    expect((await guild.member.run("vault peek", {}, overridden)).text).toBe("You need Ban Members to do that.");
    expect((await guild.member.run("vault inner open", {}, overridden)).text).toBe("You need Ban Members to do that.");
    expect((await guild.mod.run("vault peek")).text).toBe("peeked");
    expect((await guild.mod.run("vault inner open", {}, refusal)).text).toBe("Only in the log.");
    expect((await guild.mod.run("vault inner open", {}, { channel: guild.modLog })).text).toBe("opened");
  });

  test("a missing bot permission is named", async ({ guild }) => {
    guild.botRole.revoke("ManageWebhooks");
    expect((await guild.member.run("hooks", {}, refusal)).text).toContain("I'm missing Manage Webhooks");
    guild.botRole.grant("ManageWebhooks");
    expect((await guild.member.run("hooks")).text).toBe("hooked");
  });

  test("owner-only means the application's owner, not the server's", async ({ guild, sandbox }) => {
    expect((await guild.owner.run("owner", {}, refusal)).text).toContain("Only the bot's owner");
    expect((await guild.addMember(sandbox.discord.application.owner).run("owner")).text).toBe("hello owner");
  });

  test("an age-restricted command runs only in such a channel", async ({ guild, sandbox }) => {
    const allowed = await guild.member.run("spicy", {}, { channel: guild.addChannel("late", { nsfw: true }) });
    expect(allowed.text).toBe("spicy");
    const payload = JSON.parse(allowed.request.body);
    const elsewhere = { ...payload, id: String(BigInt(payload.id) + 1n), channel: guild.general.toJSON() };
    const { data } = await (await sandbox.discord.post(sandbox.discord.signed(elsewhere))).json();
    expect(data.content).toContain("age-restricted");
  });

  test("a feature that lacks its variables says so, and is not offered", async ({ guild }) => {
    expect((await guild.member.run("keyed", {}, refusal)).text).toContain("isn't set up on this bot");
    expect((await guild.admin.run("config")).text).not.toContain("Keyed");
  });
});

describe("cooldowns", () => {
  test.for([
    ["user", { otherUser: "used", otherChannel: "refused" }],
    ["channel", { otherUser: "refused", otherChannel: "used" }],
    ["server", { otherUser: "refused", otherChannel: "refused" }],
  ])("per %s", async ([per, expected], { guild }) => {
    const use = async (person, channel = guild.general) => {
      const { text } = await person.run(`limit-${per}`, {}, { channel, until: /^(used|You're doing that too often)/ });
      return text === "used" ? text : "refused";
    };
    expect([await use(guild.mod), await use(guild.mod), await use(guild.mod)]).toEqual(["used", "used", "refused"]);
    expect({ otherUser: await use(guild.admin), otherChannel: await use(guild.mod, guild.modLog) }).toEqual(expected);
  });

  test("arguments that do not parse cost nothing", async ({ guild }) => {
    for (const _ of [1, 2, 3]) await guild.member.run("limit-user", { length: "soon" }, refusal);
    expect((await guild.member.run("limit-user")).text).toBe("used");
  });

  test("refused calls do not count, so the window slides open", async ({ guild, sandbox }) => {
    await guild.member.run("brief");
    await sandbox.clock.advance("30s");
    expect((await guild.member.run("brief", {}, refusal)).text).not.toBe("used");
    await sandbox.clock.advance("30s");
    expect((await guild.member.run("brief")).text).toBe("used");
  });

  test("a restart forgets neither cooldowns nor the interactions it has seen", async ({ guild, sandbox }) => {
    await guild.member.run("limit-user");
    await guild.member.run("limit-user");
    const { request } = await guild.member.run("count");
    await sandbox.restart();
    await sandbox.discord.post(request);
    expect((await guild.member.run("limit-user", {}, refusal)).text).toMatch(/Try again in (1 minute|\d+ seconds)/);
    expect((await guild.member.run("count")).text).toBe("run 2");
  });
});

test("the same interaction never acts twice, even when it arrives at once", async ({ guild, sandbox }) => {
  const payload = JSON.parse((await guild.member.run("count")).request.body);
  const request = sandbox.discord.signed({ ...payload, id: String(BigInt(payload.id) + 1n) });
  await Promise.all(Array.from({ length: 5 }, () => sandbox.discord.post(request)));
  expect((await guild.member.run("count")).text).toBe("run 3");
});

test("a hidden command runs, and /help explains it only by its exact name", async ({ guild }) => {
  const { message } = await guild.member.run("easter-egg");
  expect(message.components[0].components).toMatchObject([
    { url: "https://example.com/egg", emoji: { id: "1310000000000000201", name: "egg", animated: true } },
  ]);
  for (const command of [undefined, "fixture", "easter-eg"]) {
    expect((await guild.member.run("help", command ? { command } : {})).text).not.toContain("easter-egg");
  }
  expect(await guild.member.autocomplete("help", { command: "easter-e" })).toEqual([]);
  expect((await guild.member.run("help", { command: "easter-egg" })).text).toContain("Finders **keepers**.");
});

describe("hooks", () => {
  const logged = async (sandbox, reply) => {
    await sandbox.flushLogs();
    const { id } = JSON.parse(reply.request.body);
    return sandbox.logs.filter((line) => line.interactionId === id).map(({ message }) => message);
  };

  test("global ones wrap the command's own, and a failing `after` changes nothing", async ({
    guild,
    sandbox,
    expectErrors,
  }) => {
    expectErrors(/fixture after/);
    const reply = await guild.member.run("hooked");
    expect(reply.text).toBe("ran");
    expect((await logged(sandbox, reply)).filter((line) => line.endsWith("hooked"))).toEqual([
      "global before hooked",
      "own before hooked",
      "own after ran hooked",
      "global after hooked",
    ]);
  });

  test("an error hook replaces the reply, privately, and global ones still hear of it", async ({ guild, sandbox }) => {
    const reply = await guild.member.run("hooked", { fail: true }, refusal);
    expect(reply.text).toBe("own error reply");
    expect(await logged(sandbox, reply)).toContain("global error hooked");
  });
});

test("a bug gives the user a reference, and the log the details without secrets", async ({
  guild,
  sandbox,
  expectErrors,
}) => {
  expectErrors(/fixture crash/);
  const reply = await guild.member.run("leak", {}, refusal);
  const [, reference] = reply.text.match(/hosts this bot: `(\w+)`/);
  expect(reply.text).not.toContain("fixture crash");

  await sandbox.flushLogs();
  const line = sandbox.logs.find((entry) => entry.reference === reference);
  expect(line).toMatchObject({ level: "error", interactionId: JSON.parse(reply.request.body).id, guildId: guild.id });
  expect(line.error.message).toContain("fixture crash [secret]");
  expect(JSON.stringify(line)).not.toContain(sandbox.discord.token);
  expect(JSON.stringify(line)).not.toContain(`:${new URL(sandbox.variables.DATABASE_URL).password}@`);
});
