import { configure, expect, test } from "../../../test/harness.ts";
import { addManager, getPagePath, logIn, parseForm } from "../../../test/support/dashboard.ts";
import { rss } from "../../../tools/sandbox/web/formats.ts";

test("the overview shows faults with their fixes, and charts today's activity", async ({
  sandbox,
  guild,
  companion,
}) => {
  await configure(guild, "weekly", {});
  for (const words of ["One", "Two"]) guild.member.say(words);
  await companion.settled();
  await guild.mod.run("warn", { user: guild.member, reason: "Test" });
  guild.addRole("<b>Regulars</b>").moveAbove(guild.botRole);
  const { text, html } = await (await logIn(sandbox, guild.admin)).get(getPagePath(guild));
  expect(text).toContain("I can't moderate members who have <b>Regulars</b>.");
  expect(text).toMatch(/Live connection Online.*Database Responded/);
  expect(html).toMatch(/aria-label="Messages by day\. \w+ \d+: 2"/);
  expect(html).toMatch(/aria-label="Cases by day\. \w+ \d+: 1"/);
});

test("the overview lists a join role that has become a staff role once", async ({ sandbox, guild }) => {
  const role = guild.addRole("Newcomers");
  await configure(guild, "join-roles", { Roles: [role] });
  role.grant("BanMembers");
  const { text } = await (await logIn(sandbox, guild.admin)).get(getPagePath(guild));
  expect(text.match(/Newcomers has staff permissions/g)).toHaveLength(1);
});

test("the overview still stands while Postgres is down", async ({ sandbox, guild }) => {
  const admin = await logIn(sandbox, guild.admin);
  await admin.get(getPagePath(guild, "/settings"));
  sandbox.bridge.down();
  expect((await admin.get(getPagePath(guild))).text).toContain("Database Not responding");
  expect(await admin.get(getPagePath(guild, "/cases"))).toMatchObject({
    status: 503,
    text: expect.stringContaining("my database"),
  });
});

test("cases are found by name, reason, id, number and action, in this server only", async ({ sandbox, guild }) => {
  const spammer = guild.addMember("spammer");
  await guild.mod.run("warn", { user: guild.member, reason: "100% <script>rude</script>" });
  await guild.admin.run("kick", { user: spammer, reason: "Links" });
  const elsewhere = sandbox.discord.createGuild();
  await elsewhere.mod.run("warn", { user: elsewhere.member, reason: "Links" });
  const admin = await logIn(sandbox, guild.admin);
  const find = async (query) => {
    const { html } = await admin.get(getPagePath(guild, `/cases?${new URLSearchParams(query)}`));
    expect(html).not.toContain("<script>rude");
    return [...html.matchAll(/data-label="Case"><div><a [^>]*>#(\d+)/g)].map(([, number]) => Number(number));
  };
  expect(await find({ page: "nonsense" })).toEqual([2, 1]);
  for (const q of [" SPAM ", "links", `<@${spammer.id}>`, guild.admin.id, "#2"]) expect(await find({ q })).toEqual([2]);
  for (const query of [{ q: "%" }, { action: "warn" }]) expect(await find(query)).toEqual([1]);
  expect(await find({ q: "no\0thing" })).toEqual([]);
});

test("a reason's links and mentions work, and the rest of it stays text", async ({ sandbox, guild }) => {
  const shot = "https://pics.example/shot_12_a.png";
  const reason = `${guild.admin.mention} saw ${shot} in ${guild.general.mention}, **twice** <b>`;
  await guild.mod.run("ban", { user: guild.member, duration: "3d", reason });
  const admin = await logIn(sandbox, guild.admin);
  const [who, where] = ["@admin", "#general"].map((name) => `<span class="mention">${name}</span>`);
  for (const path of ["/cases", "/tempbans"]) {
    expect((await admin.get(getPagePath(guild, path))).html).toContain(
      `${who} saw <a href="${shot}" rel="noreferrer">${shot}</a> in ${where}, **twice** &lt;b&gt;`,
    );
  }
});

test("an unban lifts the tempban and makes a case under the admin's name", async ({ sandbox, guild }) => {
  await guild.mod.run("ban", { user: guild.member, duration: "3d" });
  const admin = await logIn(sandbox, guild.admin);
  const unban = getPagePath(guild, `/tempbans/unban/${guild.member.id}`);
  expect((await admin.get(getPagePath(guild, "/tempbans"))).html).toContain(unban);
  const after = await admin.submit(await admin.get(unban), guild.member.id, { reason: "Appeal" });
  expect(after.text).toMatch(/Unbanned @member.*No active temporary bans/);
  expect(guild.member.banned).toBe(false);
  expect((await admin.get(getPagePath(guild, "/cases"))).text).toMatch(/#2 Unban member \d+ Appeal @admin/);

  const again = await admin.post(unban, { reason: "Twice" });
  expect([again.text, parseForm(again.html, guild.member.id).fields.reason]).toEqual([
    expect.stringContaining("isn't banned"),
    ["Twice"],
  ]);
});

test("a permanent ban offers an unban only while it stands", async ({ sandbox, guild }) => {
  await guild.mod.run("ban", { user: guild.member });
  const admin = await logIn(sandbox, guild.admin);
  const unban = getPagePath(guild, `/cases/unban/${guild.member.id}`);
  expect((await admin.get(getPagePath(guild, "/cases"))).html).toContain(unban);
  expect((await admin.post(unban)).html).not.toContain(unban);
});

test("Manage Server alone neither reads cases nor unbans, and a lost right counts at once", async ({
  sandbox,
  guild,
}) => {
  await guild.mod.run("ban", { user: guild.member, duration: "3d" });
  const { person, role } = addManager(guild);
  const manager = await logIn(sandbox, person);
  const unban = getPagePath(guild, `/tempbans/unban/${guild.member.id}`);
  expect((await manager.get(getPagePath(guild, "/cases"))).text).toContain("You need Timeout Members");
  expect((await manager.get(getPagePath(guild, "/tempbans"))).text).toContain("You need Ban Members");
  expect((await manager.post(unban)).text).toContain("You need Ban Members");
  person.removeRole(role);
  expect((await manager.post(unban)).status).toBe(403);
  expect(guild.member.banned).toBe(true);
});

test("feeds are added, checked and removed", async ({ sandbox, guild }) => {
  const serve = (...titles) =>
    sandbox.upstreams.web.serve(
      `/${guild.id}`,
      rss(
        "Blog",
        titles.map((title) => ({ title })),
      ),
    );
  const admin = await logIn(sandbox, guild.admin);
  const refused = await admin.submit(await admin.get(getPagePath(guild, "/feeds")), "/feeds/add", {
    url: "ftp://example",
  });
  expect([refused.status, parseForm(refused.html, "/feeds/add").fields.url]).toEqual([422, ["ftp://example"]]);

  const listed = await admin.submit(refused, "/feeds/add", { url: serve("Old"), channel: guild.general.id });
  expect(listed.text).toMatch(/Added Blog.*Blog http\S+ #general Working/);
  serve("New", "Old");
  expect((await admin.submit(listed, "/feeds/check")).text).toContain("Posted 1 new item");
  expect((await admin.submit(listed, "/feeds/remove")).text).toContain("No feeds yet");
});
