import { readCases } from "../../../test/cases.ts";
import { configure, expect, test, vi } from "../../../test/harness.ts";
import { botMessages } from "../../../test/support/messages.ts";
import { hear } from "../../../test/support/music.ts";

const enable = (guild, Prefix = "!m") => configure(guild, "typed", { Prefix });
const answersTo = (guild, { id }) =>
  botMessages(guild).filter((message) => message.toJSON().message_reference?.message_id === id);

async function type({ guild, sandbox }, person, line) {
  sandbox.discord.rateLimits.reset();
  const message = person.say(line);
  const answer = await vi.waitUntil(() => answersTo(guild, message)[0], { timeout: 20_000, interval: 10 });
  return { message, answer, text: answer.text };
}

test("music, with its aliases and DJ commands", async ({ guild, sandbox, companion: _ }) => {
  const said = async (person, line) => (await type({ guild, sandbox }, person, line)).text;
  await enable(guild);
  const { member, admin } = guild;
  member.joinVoice();
  expect(await said(member, "!M P Don't stop")).toBe("Playing **Don't stop**.");
  await hear(guild, "Don't stop");
  expect(await said(member, "!m l q")).toBe("Now looping the queue.");
  expect(await said(member, "!m djmode")).toContain("You need Manage Server");
  expect(await said(admin, "!m djmode")).toContain("Choose a DJ role with `/djrole` first");
  const role = guild.addRole("Cool DJs");
  expect(await said(admin, "!m djrole cool djs")).toContain(role.id);
  expect(await said(admin, "!m djmode")).toContain("DJ mode is on");
  expect(await said(member, "!m s")).toContain(role.id);
  expect(await said(member, "!m q")).toContain("Don't stop");
  expect(await said(admin, "!m djmode")).toBe("DJ mode is off.");
  expect(await said(member, "!m stop")).toContain("Stopped");
});

test("bans, with and without a duration, through the same guards", async ({ guild, sandbox, companion: _ }) => {
  const said = async (person, line) => (await type({ guild, sandbox }, person, line)).text;
  await enable(guild);
  const { mod, member, admin } = guild;
  const other = guild.addMember("other");
  expect(await said(admin, `!m setlog <#${guild.modLog.id}>`)).toContain("now be logged");
  expect(await said(member, "!m ban")).toBe("You need Ban Members to do that.");
  expect(await said(mod, "!m ban other 400d spam")).toMatch(/too long.*Usage: `!m ban <user> \[duration] \[reason]/s);
  expect(await said(mod, "!m ban oth")).toContain("couldn't find that user");
  await said(mod, `!m ban <@${member.id}> 3d two words`);
  await said(mod, "!m ban @Other no time given");
  expect(await readCases(sandbox, guild)).toMatchObject([
    { user_id: member.id, reason: "two words", expires_at: expect.any(Date) },
    { user_id: other.id, reason: "no time given", expires_at: null },
  ]);
  expect(guild.modLog.messages).toHaveLength(2);

  const { answer, text } = await type({ guild, sandbox }, mod, "!m bans");
  expect(text).not.toContain("two words");
  expect((await admin.click(answer, "Show reply")).text).toContain("Only the person who ran the command");
  expect(await mod.click(answer, "Show reply")).toMatchObject({
    private: true,
    text: expect.stringContaining("two words"),
  });
  await said(mod, `!m unban ${member.id}`);
  expect(member.banned).toBe(false);
});

test("a ban with a duration in words, or in the wrong place, is never permanent", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const { mod, member } = guild;
  await enable(guild, "!");
  const { message, answer } = await type({ guild, sandbox }, mod, `!ban <@${member.id}> flooding, 3 days`);
  expect([answer.text, member.banned]).toEqual([expect.stringContaining("Your reason mentions “3 days”"), false]);
  message.edit(`!ban <@${member.id}> for 3 days flooding`);
  await expect.poll(() => answer.text).toMatch(/Banned .* for 3 days.*Reason\W+flooding/s);
});

test("help suggests a command for a synonym, which doesn't run it", async ({ guild, sandbox, companion: _ }) => {
  await enable(guild, "!");
  const chat = guild.general.seed(guild.member, "hello");
  guild.mod.say("!prune 1");
  const { answer } = await type({ guild, sandbox }, guild.mod, "!help !prune");
  expect((await guild.mod.click(answer, "Show reply")).text).toMatch(
    /Did you mean `\/purge`.*`!purge <count> \[user]/s,
  );
  await sandbox.idle();
  expect([chat.deleted, botMessages(guild).length]).toEqual([false, 1]);
});

test("a mention is a prefix, even where none is set", async ({ guild, sandbox, companion: _ }) => {
  const said = async (person, line) => (await type({ guild, sandbox }, person, `<@${guild.bot.id}> ${line}`)).text;
  expect(await said(guild.mod, `warn <@${guild.member.id}> spam`)).toContain("Warned");
  expect(await said(guild.member, "/kick me")).toBe("You need Kick Members to do that.");
  guild.member.joinVoice();
  expect(await said(guild.member, "play Don't stop")).toBe("Playing **Don't stop**.");
});

test.for(["help me with my essay", "play devil's advocate"])(
  "the question %j by mention reaches the AI",
  async (question, { guild, sandbox, companion }) => {
    const { message } = await type({ guild, sandbox }, guild.member, `<@${guild.bot.id}> ${question}`);
    await expect.poll(() => JSON.stringify(sandbox.upstreams.ai.state.prompts)).toContain(question);
    await companion.settled();
    expect(answersTo(guild, message)).toHaveLength(1);
  },
);

test("a slow command shows the typing indicator", async ({ guild, companion: _ }) => {
  await enable(guild);
  const hold = guild.faults.inject("PUT /guilds/*/bans/*", { hold: true });
  const message = guild.mod.say(`!m ban <@${guild.member.id}>`);
  await expect.poll(() => guild.log.some(({ path }) => path.endsWith(`${guild.general.id}/typing`))).toBe(true);
  hold.lift();
  await expect.poll(() => answersTo(guild, message)[0]?.text).toContain("Banned");
});

test("nuke counts from before its own message, and obeys overwrites", async ({ guild, sandbox, companion: _ }) => {
  await enable(guild);
  const chat = ["one", "two", "three"].map((text) => guild.general.seed(guild.member, text));
  const command = guild.mod.say("!m nuke 2");
  await expect.poll(() => command.deleted).toBe(true);
  expect(chat.map(({ deleted }) => deleted)).toEqual([false, true, true]);
  guild.general.overwrite(guild.modRole, { deny: ["ManageMessages"] });
  expect((await type({ guild, sandbox }, guild.mod, "!m nuke 1")).text).toContain("You need Manage Messages");
});

test("an edit updates the answer until the command has acted", async ({ guild, sandbox, companion: _ }) => {
  await enable(guild);
  const { message, answer } = await type({ guild, sandbox }, guild.member, "!m stock");
  expect(answer.text).toContain("1,000");
  const steps = [
    ["!m st q aapl", /AAPL/],
    ["!m stock by aapl 1", /Other subcommands: `buy`, `sell`/],
    ["!m stock buy aapl", /amount.*Usage/s],
    ["!m stock buy aapl $5000", /That costs/],
    ["!m stock buy aapl $100", /Bought/],
  ];
  for (const [line, text] of steps) {
    sandbox.discord.rateLimits.reset();
    message.edit(line);
    await expect.poll(() => answer.text).toMatch(text);
  }
  message.edit("!m stock buy aapl $200");
  await expect.poll(() => answersTo(guild, message)[1]?.text).toContain("has already run");
  expect(await sandbox.sql("select from stock_trades where guild_id = $1", [guild.id])).toHaveLength(1);

  const typo = guild.member.say("!m stok h");
  typo.edit("!m stock h");
  await expect.poll(() => answersTo(guild, typo)[0]?.text).toContain("AAPL");
});

test("pagers, confirmations and forms belong to whoever typed", async ({ guild, sandbox, companion: _ }) => {
  const { member, mod, admin } = guild;
  await enable(guild);
  const traders = "insert into stock_portfolios select $1, 100000000000000000 + n, 5 from generate_series(1, 12) n";
  await sandbox.sql(traders, [guild.id]);
  const { answer: board } = await type({ guild, sandbox }, member, "!m st lb");
  expect((await mod.click(board, "Next")).text).toContain("Only the person who ran the command");
  await member.click(board, "Next");
  expect(board.text).toContain("Page 2");

  const { answer: reset } = await type({ guild, sandbox }, member, "!m stock reset");
  expect((await (await member.click(reset, "Show reply")).click("Reset")).text).toContain("has been reset");

  const { answer: offer } = await type({ guild, sandbox }, admin, "!m rolemenu");
  expect((await member.click(offer, "Open form")).text).toContain("Only the person who ran the command");
  const form = await admin.click(offer, "Open form");
  const saved = await form.submit({ Title: "Colours", Roles: [guild.addRole("Red")] });
  expect(saved).toMatchObject({ private: true, text: expect.stringContaining("Posted") });
  expect(offer.text).toContain(`Only ${admin.mention}`);
});

test("puzzles start as they always did, and a command is no guess", async ({ guild, sandbox, companion }) => {
  const said = async (line) => (await type({ guild, sandbox }, guild.member, line)).text;
  await enable(guild);
  expect(await said("!m wordle date 2024-01-01")).toContain("January 1, 2024");
  expect(await said("!m connections random")).toContain("Connections");
  guild.member.say("crane");
  await expect.poll(() => guild.general.messages.some(({ text }) => text === "crane")).toBe(false);

  await enable(guild, "robot");
  const { message, text } = await type({ guild, sandbox }, guild.member, "robot");
  await companion.settled();
  expect([text, message.deleted]).toEqual([expect.stringContaining("can view this reply"), false]);
});

test("a command is no AI chat, but `ask` is, also after an edit", async ({ guild, sandbox, companion }) => {
  await enable(guild);
  const { message } = await type({ guild, sandbox }, guild.member, `!m stock <@${guild.bot.id}>`);
  const asked = await type({ guild, sandbox }, guild.member, "!m ask");
  expect(asked.text).toContain("Usage");
  asked.message.edit("!m ask hello");
  await expect.poll(() => answersTo(guild, asked.message).map(({ text }) => /Usage/.test(text))).toEqual([false]);
  await companion.settled();
  expect(answersTo(guild, message)).toHaveLength(1);
});

test("only the member who sent the command is told about an outage", async ({ guild, sandbox, companion: _ }) => {
  await enable(guild);
  sandbox.bridge.failNext(/stock_portfolios/);
  const { answer } = await type({ guild, sandbox }, guild.member, "!m st lb");
  expect(answer.content).toMatch(/^That didn't work. Only/);
  expect((await guild.member.click(answer, "Show reply")).text).toContain("my database");
});

test("what is no command costs nothing", async ({ guild, sandbox, companion }) => {
  guild.member.say("!m ping");
  await companion.settled();
  expect((await guild.member.run("help", { command: "play" })).text).not.toContain("As a prefix command");
  await enable(guild);
  expect((await guild.member.run("help", { command: "p" })).text).toMatch(/`!m play <query>`.*Aliases.*`!m p`/s);
  const before = [guild.log.length, sandbox.bridge.queries.length];
  for (const line of ["hello", "!mute", "!m dance", "say !m ping"]) guild.member.say(line);
  guild.bot.say("!m ping");
  await companion.settled();
  expect([guild.log.length, sandbox.bridge.queries.length]).toEqual(before);
  await type({ guild, sandbox }, guild.member, "!m ping");
  expect(botMessages(guild)).toHaveLength(2);
});
