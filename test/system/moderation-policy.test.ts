import { readCases } from "../cases.ts";
import { configure, cutConnection, expect } from "../harness.ts";
import { approvalIn, ask, test } from "../support/ai.ts";
import { addManager, getPagePath, logIn } from "../support/dashboard.ts";
import { connect } from "../support/mcp.ts";
import { botSaid } from "../support/messages.ts";
import { setRules } from "../support/rules.ts";

async function addHelper({ guild, sandbox }, commands) {
  const role = guild.addRole("Helper");
  const saved = await configure(guild, "moderation-staff", { "Staff roles": `helper: ${commands}` });
  await sandbox.idle();
  return { role, saved, helper: guild.addMember("helper", { roles: [role] }) };
}

async function submit(person, section, values) {
  const page = await (await person.run("config")).select("moderation");
  return (await (await page.click(`Edit ${section}`)).submit(values)).text;
}

const warn = async (guild, user = guild.member) => (await guild.mod.run("warn", { user, reason: "Spam" })).text;

const listCases = async ({ guild, sandbox }, wanted) =>
  (await readCases(sandbox, guild)).filter((entry) => [entry.source, entry.action].includes(wanted));

test("a staff role uses the commands that it was given, and no others", async ({ guild, sandbox, companion: _ }) => {
  const { helper, role, saved } = await addHelper({ guild, sandbox }, "/warn, timeout and case view");
  expect(saved.text).toContain("Server Settings → Integrations");
  const user = guild.member;
  await helper.run("mod timeout", { user, duration: "10m" });
  expect(user.timedOut).toBe(true);
  expect((await helper.run("mod case view", { number: 1 })).text).toContain("Timeout");
  expect((await helper.run("mod warn", { user: guild.mod, reason: "No" })).text).toContain("equal to or above yours");
  expect((await helper.run("ban", { user }, { ignorePermissions: true })).text).toContain("You need Ban Members");
  const bystander = guild.addMember("bystander");
  expect((await bystander.run("mod warn", { user, reason: "No" })).text).toContain("You need Timeout Members");

  expect((await helper.run("help")).text).toContain("`/mod`");

  const card = await helper.run("mod case view", { number: 1 });
  expect((await card.click("History")).text).toContain("You need Timeout Members");

  await configure(guild, "typed", { Prefix: "!" });
  helper.say("!timeout bystander 5m");
  await sandbox.idle();
  expect(bystander.timedOut).toBe(true);

  await configure(guild, "moderation-staff", { "Staff roles": "Helper: all" });
  await sandbox.idle();
  await (await card.click("Remove timeout")).submit({});
  expect(user.timedOut).toBe(false);
  await helper.run("mod ban", { user });
  expect(user.banned).toBe(true);
  helper.removeRole(role);
  expect((await helper.run("mod kick", { user: bystander })).text).toContain("You need Kick Members");

  await configure(guild, "moderation-staff", { "Staff roles": "" });
  await sandbox.idle();
  expect(guild.admin.commands().map(({ name }) => name)).not.toContain("mod");
});

test("staff who may only warn can't ban through escalation, the AI or a log button", async ({ guild, sandbox, ai }) => {
  const { helper } = await addHelper({ guild, sandbox }, "warn, case edit");
  const user = guild.member;
  await guild.admin.run("setlog", { channel: guild.modLog });
  await configure(guild, "moderation-escalation", { Steps: "1: timeout 1h\n2: ban" });

  ai.replies.push({ calls: [{ name: "ban", input: { user: user.id } }] }, { text: "Sorry." });
  expect((await ask(sandbox, helper, "ban them")).text).toContain("You need Ban Members");
  ai.replies.push({ calls: [{ name: "warn", input: { user: user.id, reason: "Spam" } }] }, { text: "Done." });
  await helper.run("ask", { prompt: "warn them" }, { until: "acknowledged" });
  await helper.click(await approvalIn(guild), "Approve");
  await sandbox.idle();
  expect(user.timedOut).toBe(true);

  expect((await helper.run("mod warn", { user, reason: "Spam" })).text).toContain("it takes Ban Members");
  await sandbox.idle();
  expect(user.banned).toBe(false);
  expect(guild.modLog.messages.find(({ text }) => text.includes("it takes Ban Members")).pinged).toEqual([]);
  await warn(guild);
  await sandbox.idle();
  expect(user.banned).toBe(true);
  const post = guild.modLog.messages.find(({ text }) => text.includes("Unban user"));
  for (const label of ["Unban user", "Edit reason"])
    expect((await helper.click(post, label)).text).toContain("You need Ban Members");
});

test("nobody grants what they lack", async ({ guild, sandbox }) => {
  const { role } = await addHelper({ guild, sandbox }, "ban");
  const open = guild.addRole("Open");
  const { person: manager, role: managers } = addManager(guild, "ModerateMembers");
  managers.moveAbove(role);
  const grant = (text) => submit(manager, "Staff and protected roles", { "Staff roles": text });
  expect(await grant("Helper: ban, kick")).toContain("You need Kick Members");
  expect(await grant("Helper: ban, setlog")).toContain("isn't a command that staff roles can be given");
  expect(await grant("Managers: warn")).toContain("isn't below your highest role");
  expect(await grant("@everyone: warn")).toContain("Everyone already has that role");
  expect(await grant("Helper: ban, warn")).toContain("Saved");
  expect(await submit(manager, "Escalation", { Steps: "1: ban" })).toContain("You need Ban Members");

  const visitor = await logIn(sandbox, manager);
  const page = await visitor.get(getPagePath(guild, "/settings/moderation"));
  const refused = await visitor.submit(page, "moderation-staff", { "field.staffRoles": "Helper: kick" });
  expect(refused.text).toContain("You need Kick Members");

  const giveOut = ({ id }) =>
    setRules(sandbox, guild, { trigger: { type: "member_join" }, steps: [{ type: "add_role", role: id }] });
  await expect(giveOut(role)).rejects.toThrow("is a staff role");
  await giveOut(open);
  const mcp = await connect(sandbox, { guild_id: guild.id });
  const update = { section: "moderation-staff", values: { staffRoles: "Open: warn" } };
  expect(await mcp.refusal("update_settings", update)).toContain("can't be a staff role");
});

test("the limit counts what was carried out, holds in a burst, and spares the owner and protected roles", async ({
  guild,
  sandbox,
}) => {
  const vip = guild.addRole("VIP");
  await configure(guild, "moderation-staff", { "Protected roles": [vip] });
  await configure(guild, "moderation-limit", { "Actions per moderator": "3" });
  guild.member.addRole(vip);
  expect((await guild.mod.run("ban", { user: guild.member })).text).toContain("protected role");
  expect((await guild.mod.run("unban", { user: guild.member })).text).toContain("isn't banned");
  await guild.mod.run("nuke", { count: 1, user: guild.member });

  const banAll = async (moderator) => {
    sandbox.discord.rateLimits.reset();
    const raiders = [1, 2, 3, 4, 5].map((index) => guild.addUser(`raider${index}`));
    await Promise.all(raiders.map((user) => moderator.run("ban", { user })));
    return raiders.filter(({ banned }) => banned).length;
  };
  expect(await banAll(guild.mod)).toBe(3);
  expect(await banAll(guild.owner)).toBe(5);
  await configure(guild, "moderation-escalation", { Steps: "1: ban" });
  const bystander = guild.addMember("bystander");
  expect(await warn(guild, bystander)).toContain("limit on drastic actions");
  expect(bystander.banned).toBe(false);
  await sandbox.clock.advance("5m");
  expect(await banAll(guild.mod)).toBe(3);
});

test("a step fires once in a burst, without Postgres", async ({ guild, sandbox, expectErrors }) => {
  expectErrors(cutConnection);
  await configure(guild, "moderation-escalation", { Steps: "2 warnings in 7 days: a 1-day timeout\n5 = kick" });
  await warn(guild);
  sandbox.bridge.down();
  const replies = await Promise.all([warn(guild), warn(guild), warn(guild)]);
  expect(replies.filter((text) => text.includes("2 warnings in 7 days"))).toHaveLength(1);
  expect(guild.member.timedOut).toBe(true);
  sandbox.bridge.heal();

  guild.botRole.revoke("KickMembers");
  expect(await warn(guild)).toContain("try again at their next warning");
  guild.botRole.grant("KickMembers");
  await warn(guild);
  expect(guild.member.present).toBe(false);
  expect(await listCases({ guild, sandbox }, "escalation")).toMatchObject([{ action: "timeout" }, { action: "kick" }]);
});

test("expired and deleted warnings don't count, and only the harshest step fires", async ({ guild, sandbox }) => {
  await configure(guild, "moderation-escalation", {
    Steps: "2: timeout 1h\n2 in 1d: ban 3d",
    "Warnings expire after": "2h",
  });
  await warn(guild);
  await sandbox.clock.advance("3h");
  await warn(guild);
  await guild.mod.run("case delete", { number: 2 });
  expect(await warn(guild)).not.toContain("has reached");
  expect(await warn(guild)).toContain("ban for 3 days");
  expect(await listCases({ guild, sandbox }, "escalation")).toMatchObject([{ action: "ban" }]);
});

test("a step that a restart interrupts is finished, once", async ({ startSandbox, expectErrors }) => {
  expectErrors(cutConnection);
  const sandbox = await startSandbox();
  const guild = sandbox.discord.createGuild();
  await configure(guild, "moderation-escalation", { Steps: "1: timeout 1d" });
  const hold = guild.faults.inject("PATCH /guilds/*/members/*", { hold: true, afterApplying: true, times: 1 });
  const interrupted = warn(guild).catch(() => undefined);
  await hold.reached;
  await sandbox.restart();
  hold.lift();
  await sandbox.clock.advance("2m");
  await interrupted;
  expect(JSON.stringify(sandbox.discord.takeViolations())).toContain("No response");
  expect(await warn(guild)).not.toContain("has reached");
  expect(guild.member.timedOut).toBe(true);
  expect(await listCases({ guild, sandbox }, "timeout")).toHaveLength(1);
});

test("rules warn and ban in their author's name, and their warnings escalate", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await configure(guild, "moderation-escalation", { Steps: "1: timeout 1h" });
  await setRules(
    sandbox,
    guild,
    { name: "Language", trigger: { type: "message", text: "darn" }, steps: [{ type: "warn" }] },
    { name: "Scams", trigger: { type: "message", text: "nitro" }, steps: [{ type: "ban", duration: "1d" }] },
  );
  guild.member.say("darn");
  await sandbox.idle();
  const scammer = guild.addMember("scammer");
  scammer.say("free nitro");
  scammer.leave();
  expect(await readCases(sandbox, guild)).toMatchObject([
    { action: "warn", source: "rule", via: "Language", moderator_id: guild.owner.id },
    { action: "timeout", source: "escalation" },
    { action: "ban", source: "rule", via: "Scams", moderator_id: guild.owner.id },
  ]);
  expect([guild.member.timedOut, scammer.banned]).toEqual([true, true]);
  expect(botSaid(guild)).toEqual([]);
});

test("staff open Cases and nothing else, and change a case as /case would let them", async ({ guild, sandbox }) => {
  const { helper, role } = await addHelper({ guild, sandbox }, "warn, case edit, case note");
  await helper.run("mod warn", { user: guild.member, reason: "Typo" });
  await guild.mod.run("ban", { user: guild.addMember("spammer"), reason: "Invites", duration: "1d" });
  const visitor = await logIn(sandbox, helper);
  const open = (path) => visitor.get(getPagePath(guild, path));
  expect((await visitor.get("/dashboard")).html).toContain(getPagePath(guild));
  expect((await open("")).text).toContain("Invites");
  for (const path of ["/settings", "/rules", "/tempbans", "/history", "/feeds"])
    expect((await open(path)).status).toBe(403);
  const { text } = await open("/cases?moderator=helper");
  expect([text.includes("Typo"), text.includes("Invites")]).toEqual([true, false]);

  const edited = await visitor.submit(await open("/cases/1"), "/edit", { reason: "Spoilers" });
  const noted = await visitor.submit(edited, "/note", { text: "<b>Second</b> time" });
  expect(noted.text).toMatch(/Spoilers.*<b>Second<\/b> time/);
  expect((await visitor.post(getPagePath(guild, "/cases/1/delete"))).text).toContain("You need Timeout Members");
  expect((await visitor.post(getPagePath(guild, "/cases/2/edit"), { duration: "9d" })).text).toContain(
    "You need Ban Members",
  );
  helper.removeRole(role);
  expect((await visitor.post(getPagePath(guild, "/cases/1/note"), { text: "Late" })).status).toBe(403);

  const admin = await logIn(sandbox, guild.admin);
  const deleted = await admin.submit(await admin.get(getPagePath(guild, "/cases/1")), "/delete", {
    why: "Wrong member",
  });
  expect(deleted.text).toMatch(/Voided\s+@admin.*Wrong member/);
});

test("a missing optional permission is a tip, not a problem", async ({ guild, sandbox }) => {
  guild.botRole.revoke("ViewAuditLog");
  expect((await guild.admin.run("status")).text).toMatch(/Optional permission.*⚪.*View Audit Log/s);
  const { servers } = await (await sandbox.operate("GET", `/check?after=${BigInt(guild.id) - 1n}`)).json();
  const { problems, tips } = servers.find(({ id }) => id === guild.id);
  expect(problems.join()).not.toContain("View Audit Log");
  expect(tips.join()).toContain("View Audit Log");
});

test("a settings file takes staff roles and steps as they are typed", async ({ guild, sandbox }) => {
  const role = guild.addRole("Helper");
  const response = await sandbox.operate("POST", `/settings/${guild.id}/read`, {
    "moderation-staff": { staffRoles: ["Helper: warn"] },
    "moderation-escalation": { steps: ["3 warnings: kick"], warningLifetime: "1h" },
  });
  expect((await response.json()).readings).toMatchObject({
    "moderation-staff": { errors: [], values: { staffRoles: [{ roleId: role.id, commands: ["warn"] }] } },
    "moderation-escalation": {
      errors: [],
      values: { steps: [{ warnings: 3, action: "kick" }], warningLifetime: 3_600_000 },
    },
  });
});
