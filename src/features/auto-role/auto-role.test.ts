import { day, hour } from "edgewise";
import { configure, describe, expect, refusal, test } from "../../../test/harness.ts";
import { qualifies } from "./rule.ts";

async function setUp(guild, values = {}) {
  const [from, to] = [guild.addRole("New"), guild.addRole("Regular")];
  await configure(guild, "auto-role", { "From role": from, "To role": to, ...values });
  const join = (name, age = 0, roles = [from]) => guild.addMember(name, { roles, joinedAt: Date.now() - age });
  return { from, to, join };
}

const roleNames = (person) => [...person.roles].map(({ name }) => name).sort();
const promoted = (person) => expect.poll(() => roleNames(person)).toEqual(["Regular"]);
const drained = (guild) =>
  expect.poll(async () => (await guild.admin.run("status")).text).toContain("**Promotions**: 0 pending");
const grants = (guild) => guild.log.filter(({ method, status }) => method === "PUT" && status === 204);

async function sweep(sandbox, guild) {
  await sandbox.cron();
  await sandbox.idle();
  await drained(guild);
}

test.for([
  ["either", [false, true, true, true]],
  ["both", [false, false, false, true]],
  ["age", [false, true, false, true]],
  ["messages", [false, false, true, true]],
])("the rule %s, at its thresholds", ([needs, expected]) => {
  const progress = [9, 10].flatMap((messages) => [99, 100].map((age) => ({ age, messages })));
  expect(progress.map((each) => qualifies({ needs, minAge: 100, minMessages: 10 }, each))).toEqual(expected);
});

describe("by messages", () => {
  test("the twentieth promotes, once, and those before it cost no query", async ({ guild, companion, sandbox }) => {
    const person = (await setUp(guild)).join("talker");
    const queries = sandbox.bridge.queries.length;
    for (let sent = 0; sent < 19; sent++) for (const who of [person, guild.member]) who.say("hello");
    await companion.settled();
    expect(sandbox.bridge.queries.slice(queries)).toEqual([]);
    expect((await person.run("progress")).text).toMatch(
      /3 days in the server.*▰{9}▱ 19 of 20 messages.*either requirement/s,
    );

    for (let sent = 0; sent < 5; sent++) for (const who of [person, guild.member]) who.say("hello");
    await promoted(person);
    await drained(guild);
    expect([grants(guild).length, roleNames(guild.member)]).toEqual([1, []]);
    expect((await person.run("progress")).text).toContain("already has");
  });

  test("a failure halfway is finished later", async ({ guild, companion, sandbox }) => {
    const person = (await setUp(guild, { Messages: "1" })).join("talker");
    const fault = guild.faults.inject("DELETE /guilds/*/members/*/roles/*", { status: 403, code: 50013 });
    person.say("hello");
    await companion.settled();
    await sandbox.idle();
    expect(roleNames(person)).toEqual(["New", "Regular"]);
    fault.lift();
    await sandbox.clock.advance("1m");
    await promoted(person);
    expect(grants(guild)).toHaveLength(1);
  });

  test("someone who comes back starts over", async ({ guild, companion }) => {
    const { from, join } = await setUp(guild, { Messages: "2" });
    const person = join("talker");
    for (const text of ["one", "two"]) person.say(text);
    await promoted(person);
    await drained(guild);
    person.leave();
    person.join({ roles: [from] });
    person.say("one");
    await companion.settled();
    expect((await person.run("progress")).text).toContain("1 of 2 messages");
    person.say("two");
    await promoted(person);
  });
});

describe("by cron", () => {
  test("silent members are promoted, but not the young, timed out, muted or unscreened", async ({ guild, sandbox }) => {
    const { from, join } = await setUp(guild);
    const mutedRole = guild.addRole("Muted");
    await configure(guild, "auto-role.exceptions", { "Excluded roles": [mutedRole] });
    const [silent, timedOut, pending] = ["silent", "timed-out", "pending"].map((name) => join(name, 4 * day));
    const others = [timedOut, pending, join("young", 2 * day), join("muted", 4 * day, [from, mutedRole])];
    timedOut.edit({ timeoutUntil: new Date(Date.now() + hour) });
    pending.edit({ pending: true });
    await sweep(sandbox, guild);
    expect([silent, ...others].map(roleNames)).toEqual([["Regular"], ["New"], ["New"], ["New"], ["Muted", "New"]]);

    timedOut.edit({ timeoutUntil: new Date(Date.now() - 1) });
    await sweep(sandbox, guild);
    expect(roleNames(timedOut)).toEqual(["Regular"]);
  });

  test("a manual demotion holds, even when the objects' storage is lost", async ({ guild, sandbox }) => {
    const { from, join } = await setUp(guild);
    const person = join("demoted", 4 * day);
    await sweep(sandbox, guild);
    person.edit({ roles: new Set([from]) });
    await sandbox.wipe();
    await sweep(sandbox, guild);
    expect([roleNames(person), grants(guild).length]).toEqual([["New"], 1]);
    expect((await person.run("progress")).text).toContain("already been promoted once");
  });

  test("imported counts, first sightings and promotions are honored", async ({ guild, sandbox }) => {
    const [from, to] = [guild.addRole("New"), guild.addRole("Regular")];
    const [chatty, early, done] = ["chatty", "early", "done"].map((name) => guild.addMember(name, { roles: [from] }));
    const count = (name, { id }, total) =>
      sandbox.sql("insert into counters values ($1, $2, $3, $4)", [guild.id, `auto-role.${name}`, id, total]);
    await count("messages", chatty, 20);
    await count("first-seen", early, Date.now() - 4 * day);
    await count("messages", done, 500);
    await sandbox.sql("insert into auto_role_promotions (guild_id, user_id) values ($1, $2)", [guild.id, done.id]);
    await configure(guild, "auto-role", { "From role": from, "To role": to });
    await sweep(sandbox, guild);
    expect([chatty, early, done].map(roleNames)).toEqual([["Regular"], ["Regular"], ["New"]]);
  });
});

test("the form refuses one role alone, and the same role twice", async ({ guild }) => {
  const role = guild.addRole("New");
  await expect(configure(guild, "auto-role", { "From role": role })).rejects.toThrow("both roles");
  await expect(configure(guild, "auto-role", { "From role": role, "To role": role })).rejects.toThrow("different role");
});

test("/progress explains when it does not apply, and promotes someone who is due", async ({ guild }) => {
  expect((await guild.member.run("progress", {}, refusal)).text).toContain("isn't set up in this server");
  const { join } = await setUp(guild);
  expect((await guild.member.run("progress")).text).toContain("Only members with");
  expect((await guild.mod.run("progress", { user: join("young") })).text).toContain("connection to Discord is offline");
  const due = join("due", 4 * day);
  expect(await due.run("progress")).toMatchObject({
    private: true,
    text: expect.stringContaining("will happen shortly"),
  });
  await promoted(due);
});
