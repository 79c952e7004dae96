import { ChannelType } from "discord-api-types/v10";
import * as fc from "fast-check";
import { configure, expect, test } from "../../../test/harness.ts";
import { getPagePath, logIn } from "../../../test/support/dashboard.ts";
import { computeNextPace } from "./pace.ts";

const setUp = (guild, values = {}) => configure(guild, "welcome", { Channel: guild.general, ...values });
const texts = (guild) => guild.general.messages.map(({ text }) => text);
const waitingIs = (guild, count) =>
  expect.poll(async () => (await guild.admin.run("status")).text).toContain(`**Welcome messages**: ${count} pending`);

test("every placeholder is filled in, a name stays text, and only the newcomer is pinged", async ({
  guild,
  companion,
}) => {
  await setUp(guild, { Message: "{user} {USER} { name } is number {count} of {server} @everyone" });
  const person = guild.addUser("newcomer");
  person.nick = "*{server}*";
  person.join();
  await companion.settled();
  await expect
    .poll(() => texts(guild))
    .toEqual([`${person.mention} ${person.mention} \\*{server}\\* is number 6 of Sandbox @everyone`]);
  expect(guild.general.messages[0].pinged).toEqual([person.id]);
});

test("welcomes go to a thread, even one that has been archived since", async ({ guild, companion }) => {
  const thread = guild.addThread(guild.general, "arrivals");
  guild.general.overwrite(guild.everyone, { deny: ["SendMessages"] });
  await setUp(guild, { Channel: thread });
  thread.set({ archived: true });
  const person = guild.addMember("newcomer");
  await companion.settled();
  await expect.poll(() => thread.messages.map(({ pinged }) => pinged)).toEqual([[person.id]]);
});

test("admins are told when the welcome thread has been locked or deleted", async ({ sandbox, guild, companion: _ }) => {
  const thread = guild.addThread(guild.general, "arrivals");
  await setUp(guild, { Channel: thread });
  const admin = await logIn(sandbox, guild.admin);
  const overview = async () => (await admin.get(getPagePath(guild))).text;
  thread.set({ locked: true });
  guild.addMember("newcomer");
  await expect.poll(overview).toContain("1 pending. ⚠️ That thread is closed or locked");
  expect(await overview()).toContain("arrivals is locked. Unlock it");
  thread.delete();
  expect(await overview()).toMatch(/Welcome → Channel ?: That channel no longer exists/);
  await setUp(guild, { Channel: guild.general });
});

test("in a forum, a welcome is a post with the newcomer's name in its title", async ({ guild, companion }) => {
  const forum = guild.addChannel("introductions", { type: ChannelType.GuildForum });
  await setUp(guild, { Channel: forum });
  const person = guild.addMember("newcomer");
  await companion.settled();
  await expect.poll(() => guild.threads).toMatchObject([{ name: "Welcome, newcomer!", parent: { id: forum.id } }]);
  expect(guild.threads[0].messages[0].pinged).toEqual([person.id]);
});

test("a thread is refused where the bot cannot send messages in threads", async ({ guild }) => {
  const thread = guild.addThread(guild.general, "arrivals");
  guild.general.overwrite(guild.everyone, { deny: ["SendMessagesInThreads"] });
  await expect(setUp(guild, { Channel: thread })).rejects.toThrow(
    `I'm missing Send Messages In Threads in ${guild.general.mention}`,
  );
});

test("a channel and an emoji typed by name work in the welcome", async ({ guild }) => {
  const rules = guild.addChannel("rules");
  guild.emojis.set("123456789012345678", { id: "123456789012345678", name: "otterwave" });
  const preview = await (await setUp(guild, { Message: ":otterwave: Read #rules, {name}." })).click("Preview");
  expect(preview.text).toBe(`<:otterwave:123456789012345678> Read ${rules.mention}, admin.`);
});

test("the preview is private, and a misspelled placeholder is refused", async ({ guild }) => {
  const preview = await (await setUp(guild)).click("Preview");
  expect(preview).toMatchObject({ private: true, text: `Welcome to **Sandbox**, ${guild.admin.mention}!` });
  expect(texts(guild)).toEqual([]);
  await expect(setUp(guild, { Message: "Hello {sever}" })).rejects.toThrow(
    "Unknown placeholder {sever}. Did you mean {server}?",
  );
  await expect(setUp(guild, { Message: "Hello { pizza }" })).rejects.toThrow("You can use {user.mention}, ");
});

test("it waits for screening, and passes over bots and a quick return", async ({ guild, companion }) => {
  await setUp(guild);
  guild.addMember("robot", { bot: true });
  const person = guild.addMember("newcomer", { pending: true });
  await companion.settled();
  await waitingIs(guild, 0);
  expect(texts(guild)).toEqual([]);

  person.passScreening();
  await expect.poll(() => texts(guild)).toHaveLength(1);
  person.leave();
  person.join();
  await companion.settled();
  await waitingIs(guild, 0);
  expect(texts(guild)).toEqual([`Welcome to **Sandbox**, ${person.mention}!`]);
});

test("it can be set not to wait for screening, and then welcomes only once", async ({ guild, companion, sandbox }) => {
  await setUp(guild, { "Wait for rules screening": false });
  const person = guild.addMember("newcomer", { pending: true });
  await companion.settled();
  await sandbox.clock.advance("2h");
  expect(texts(guild)).toHaveLength(1);
  person.passScreening();
  await sandbox.idle();
  expect(texts(guild)).toHaveLength(1);
});

test("changing the screening setting neither skips nor repeats a welcome", async ({ guild, companion: _, sandbox }) => {
  await setUp(guild, { Message: "Hi {user.name}" });
  const held = guild.addMember("held", { pending: true });
  await sandbox.idle();
  await setUp(guild, { "Wait for rules screening": false });
  const early = guild.addMember("early", { pending: true });
  await sandbox.idle();
  held.passScreening();
  await sandbox.clock.advance("2h");
  await setUp(guild, { "Wait for rules screening": true });
  early.passScreening();
  await sandbox.idle();
  expect(texts(guild)).toEqual(["Hi early", "Hi held"]);
});

test("a welcome for several people lists them, and numbers them as a range", async ({
  guild,
  companion: _,
  sandbox,
}) => {
  await setUp(guild, { Message: "Hi {user.nickname}, member #{memberCount}! There are {count} of us." });
  guild.addMember("ann");
  await sandbox.idle();
  guild.addMember("bob");
  guild.addMember("cy");
  await sandbox.clock.advance("1m");
  expect(texts(guild)).toEqual([
    "Hi ann, member #6! There are 6 of us.",
    "Hi bob and cy, member #7–8! There are 8 of us.",
  ]);
});

test("a raid of 100 is named in a few messages", async ({ guild, companion, sandbox }) => {
  await setUp(guild);
  const raiders = Array.from({ length: 100 }, (_, index) => guild.addMember(`raider${index}`));
  await companion.settled();
  const named = () => texts(guild).flatMap((text) => text.match(/<@\d+>/g));
  await sandbox.clock.advance("1m");
  expect(named().sort()).toEqual(raiders.map(({ mention }) => mention).sort());
  expect(texts(guild).length).toBeLessThanOrEqual(5);
});

test("a post whose answers were lost appears once", async ({ guild, companion, sandbox }) => {
  await setUp(guild);
  const fault = guild.faults.inject("POST /channels/*/messages", { status: 403, code: 50013, afterApplying: true });
  guild.addMember("newcomer");
  await companion.settled();
  await sandbox.idle();
  expect(fault.hits).toBeGreaterThan(0);
  fault.lift();
  await sandbox.clock.advance("1m");
  await waitingIs(guild, 0);
  expect(texts(guild)).toHaveLength(1);
});

test("two minutes of steady joins make at most seven rounds of posts", async () => {
  const joins = fc.array(fc.integer({ min: 0, max: 30_000 }), { minLength: 1, maxLength: 100 });
  const property = fc.property(joins, (gaps) => {
    let [now, rounds, pace] = [0, 0, undefined];
    for (const gap of gaps) {
      now += gap;
      if (now > 120_000 || (pace && now <= pace.at)) continue;
      pace = computeNextPace(pace, Math.max(now, pace ? pace.at + pace.gap : 0));
      rounds++;
    }
    expect(rounds).toBeLessThanOrEqual(7);
  });
  await fc.assert(property, { seed: 1 });
});
