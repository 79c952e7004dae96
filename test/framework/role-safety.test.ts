import { configure, describe, expect } from "../harness.ts";
import { getPagePath, logIn } from "../support/dashboard.ts";
import { test } from "../support/mcp.ts";

const roleNames = (person) => [...person.roles].map(({ name }) => name).toSorted();
const status = async (guild) => (await guild.admin.run("status")).text;
const setupCheck = async (guild) => {
  let step = await guild.admin.run("setup");
  while (!/All set|Almost done/.test(step.text)) step = await step.click("Next");
  return step.text;
};
const refusedCalls = (guild) => guild.log.filter(({ status }) => status === 403);
/** Waits until the job has run, and checks that it failed, which means that it will be retried. */
async function expectFailedRun(sandbox, guild, job) {
  await sandbox.idle();
  expect(sandbox.logs).toContainEqual(expect.objectContaining({ message: "Job failed", guildId: guild.id, job }));
}
const setUpEmail = (guild, role) =>
  configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
const postMenu = async (guild, Roles) => (await guild.admin.run("rolemenu")).submit({ Title: "Colours", Roles });

describe("a staff role", () => {
  test("is refused in every form that gives a role automatically", async ({ guild }) => {
    const { modRole } = guild;
    const refusal = /Moderators has staff permissions.*Ban Members/;
    await expect(configure(guild, "join-roles", { Roles: [modRole] })).rejects.toThrow(refusal);
    await expect(configure(guild, "levels", { "Reward roles": "5 Moderators" })).rejects.toThrow(refusal);
    await expect(setUpEmail(guild, modRole)).rejects.toThrow(refusal);
    const promotion = { "From role": guild.addRole("New"), "To role": modRole };
    await expect(configure(guild, "auto-role", promotion)).rejects.toThrow(refusal);
  });

  test("is refused on the dashboard and through MCP", async ({ guild, sandbox, mcp }) => {
    const roles = [guild.modRole.id];
    expect(await mcp.refusal("update_settings", { section: "join-roles", values: { roles } })).toContain("staff");
    const visitor = await logIn(sandbox, guild.admin);
    const page = await visitor.get(getPagePath(guild, "/settings/join-roles"));
    const refused = await visitor.submit(page, "/sections/join-roles", { "field.roles": roles });
    expect(refused).toMatchObject({ status: 422, text: expect.stringContaining("has staff permissions") });
  });

  test("is flagged and withheld from newcomers if it became one later", async ({ guild, sandbox, companion: _ }) => {
    const [helper, plain] = [guild.addRole("Helper"), guild.addRole("Plain")];
    await configure(guild, "join-roles", { Roles: [helper, plain] });
    helper.grant("KickMembers");
    const stranger = guild.addMember("stranger");
    await expectFailedRun(sandbox, guild, "join-roles.give");
    expect(roleNames(stranger)).toEqual(["Plain"]);
    expect(await status(guild)).toMatch(/Join roles → Roles.*Helper has staff permissions/);
    // `edgewise doctor` and the last step of `/setup` run the same checks.
    expect((await setupCheck(guild)).match(/Helper has staff permissions/g)).toHaveLength(1);
  });

  test("is neither given nor taken as a level reward", async ({ guild, sandbox }) => {
    const [sprout, tree] = [guild.addRole("Sprout"), guild.addRole("Tree")];
    await configure(guild, "levels", { "Reward roles": "1 Sprout\n2 Tree", "Keep earlier rewards": false });
    tree.grant("ManageMessages");
    guild.member.addRole(sprout);
    guild.mod.addRole(tree);
    await guild.admin.run("xp set", { user: guild.mod, xp: 100 });
    await guild.admin.run("xp set", { user: guild.member, xp: 200 });
    await expectFailedRun(sandbox, guild, "levels.reward");
    await expect.poll(() => roleNames(guild.mod)).toEqual(["Moderators", "Sprout", "Tree"]);
    expect(roleNames(guild.member)).toEqual(["Sprout"]);
  });

  test("is not given as a promotion", async ({ guild, sandbox, companion: _ }) => {
    const [from, to] = [guild.addRole("New"), guild.addRole("Regular")];
    await configure(guild, "auto-role", { "From role": from, "To role": to, Messages: "1" });
    to.grant("BanMembers");
    guild.member.addRole(from);
    guild.member.say("hello");
    await expect.poll(() => status(guild)).toMatch(/Promotions.*Regular has staff permissions/);
    await expectFailedRun(sandbox, guild, "auto-role.promote");
    expect(roleNames(guild.member)).toEqual(["New"]);
  });

  test("is flagged in a role menu, where a member can still remove it", async ({ guild }) => {
    const red = guild.addRole("Red");
    await postMenu(guild, [red]);
    guild.member.addRole(red);
    red.grant("ManageMessages");
    expect(await status(guild)).toMatch(/Colours.*Red has staff permissions/);
    await guild.member.click(guild.general.messages[0], "Red");
    expect(roleNames(guild.member)).toEqual([]);
  });
});

describe("a role that proves something", () => {
  const conflict = /Verified should only be given through \**Email verification.*Colours/;

  test("gets a warning when it is put in a role menu", async ({ guild }) => {
    const verified = guild.addRole("Verified");
    expect((await setUpEmail(guild, verified)).text).not.toContain("only be given through");
    expect((await postMenu(guild, [verified])).text).toMatch(conflict);
    expect(await status(guild)).toMatch(conflict);
    expect((await postMenu(guild, [guild.addRole("Red")])).text).not.toContain("only be given through");
  });

  test("gets a warning when it was in a role menu first", async ({ guild, sandbox }) => {
    const verified = guild.addRole("Verified");
    await postMenu(guild, [verified]);
    expect((await setUpEmail(guild, verified)).text).toMatch(conflict);
    const visitor = await logIn(sandbox, guild.admin);
    expect((await visitor.get(getPagePath(guild, "/settings/email"))).text).toMatch(
      /only be given through Email.*Colours/,
    );
  });

  test("gets a warning as a join role, but only while join roles are on", async ({ guild }) => {
    const verified = guild.addRole("Verified");
    await setUpEmail(guild, verified);
    const saved = await configure(guild, "join-roles", { Roles: [verified] });
    expect(saved.text).toMatch(/only be given through.*Join roles/);
    const off = await saved.click("Turn off");
    expect(await status(guild)).not.toContain("only be given through");
    expect((await off.click("Turn on")).text).toMatch(/only be given through.*Join roles/);
  });
});

test("a role above the bot's causes no refused call, and rank is fetched once per run", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const roles = ["High", "A", "B"].map((name) => guild.addRole(name));
  await configure(guild, "join-roles", { Roles: roles });
  roles[0].moveAbove(guild.botRole);
  const start = guild.log.length;
  const newcomer = guild.addMember("newcomer");
  await expectFailedRun(sandbox, guild, "join-roles.give");
  expect(roleNames(newcomer)).toEqual(["A", "B"]);
  expect(refusedCalls(guild)).toEqual([]);
  const calls = guild.log.slice(start);
  const untilGiven = calls.slice(
    0,
    calls.findLastIndex(({ method }) => method === "PUT"),
  );
  expect(untilGiven.filter(({ path }) => path.endsWith(`/guilds/${guild.id}`))).toHaveLength(1);
});

test("a deleted reward role does not cost a member the previous one", async ({ guild, sandbox }) => {
  const [sprout, tree] = [guild.addRole("Sprout"), guild.addRole("Tree")];
  await configure(guild, "levels", { "Reward roles": "1 Sprout\n2 Tree", "Keep earlier rewards": false });
  guild.member.addRole(sprout);
  tree.delete();
  await guild.admin.run("xp set", { user: guild.member, xp: 200 });
  await sandbox.idle();
  expect(roleNames(guild.member)).toEqual(["Sprout"]);
});

describe("server-wide permissions", () => {
  const guildFetches = (guild) => guild.log.filter(({ path }) => path.endsWith(`/guilds/${guild.id}`)).length;

  test("count in a channel that the bot cannot see, and cost no extra call elsewhere", async ({ guild }) => {
    const staff = guild.addChannel("staff");
    staff.overwrite(guild.botRole, { deny: ["ViewChannel"] });
    await guild.mod.run("kick", { user: guild.addMember("first") });
    expect(guildFetches(guild)).toBe(1);
    await guild.mod.run("ban", { user: guild.member }, { channel: staff });
    expect(guild.member.banned).toBe(true);
  });

  test("are asked for in the server's settings, not the channel's", async ({ guild }) => {
    guild.botRole.revoke("BanMembers");
    const reply = await guild.mod.run("ban", { user: guild.member }, { until: "private" });
    expect(reply.text).toBe("I'm missing Ban Members. An admin can update my role in Server Settings → Roles.");
  });
});
