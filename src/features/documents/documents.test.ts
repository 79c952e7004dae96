import { deflateSync } from "node:zlib";
import { ChannelType } from "discord-api-types/v10";
import { hour } from "edgewise";
import { formatWeeklyTime } from "edgewise/time";
import { decode } from "fast-png";
import { configure, describe, expect, test } from "../../../test/harness.ts";
import { pdf, png } from "../../../tools/sandbox/web/formats.ts";
import { toDownloadUrl } from "./share-links.ts";

/** Tokyo's clocks never change. */
function inTokyo(moment) {
  const wall = new Date(moment + 9 * hour);
  return formatWeeklyTime({ weekday: wall.getUTCDay(), minutes: wall.getUTCHours() * 60 + wall.getUTCMinutes() });
}

async function add(sandbox, guild, page, values = {}) {
  const url = sandbox.upstreams.web.serve(`/${guild.id}`, page);
  const form = await guild.admin.run("document add");
  return form.submit({
    Title: "Menu",
    URL: url,
    When: inTokyo(Date.now() - 24 * hour),
    Channel: guild.general,
    ...values,
  });
}

/** Schedules an image for an hour from now. */
async function addUpcoming(sandbox, guild) {
  await configure(guild, "server", { "Time zone": "Tokyo" });
  await add(sandbox, guild, png(), { When: inTokyo(Date.now() + hour) });
}

async function tick(sandbox) {
  await sandbox.cron();
  await sandbox.idle();
}

const post = (guild) => guild.admin.run("document post", { document: "menu" });
const uploads = (guild) => guild.log.filter(({ method, path }) => method === "POST" && path?.endsWith("/messages"));

describe("a document", () => {
  test("is rendered from a PDF, up to four pages, and pings its role", async ({ sandbox, guild }) => {
    const role = guild.addRole("Hungry", { mentionable: true });
    const pages = Array.from({ length: 6 }, () => ["Menu", "Soup"]);
    const preview = await add(sandbox, guild, pdf(pages, [2000, 250]), { "Role to ping": role });
    expect([preview.private, preview.pinged, guild.general.messages]).toEqual([true, [], []]);
    await post(guild);

    const [message] = guild.general.messages;
    expect(message.pinged).toHaveLength(1);
    expect(message.embeds.map(({ footer }) => footer.text)).toEqual([1, 2, 3, 4].map((n) => `Page ${n} of 6`));
    const { width, height, data } = decode(await (await fetch(message.attachments[0].url)).arrayBuffer());
    expect([width, height]).toEqual([1600, 200]);
    expect([...data.subarray(0, 3)]).toEqual([26, 115, 77]);
    const belowHeading = data.subarray(width * 4 * 80);
    expect(belowHeading.filter((value) => value < 50).length).toBeGreaterThan(100);
  });

  test("that is due is posted once, in the server's time zone, across wipes", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    await sandbox.wipe();
    await sandbox.clock.advance("5h");
    await tick(sandbox);
    await tick(sandbox);
    await sandbox.wipe();
    // The same time of day has come once more in this zone, two hours ago.
    await configure(guild, "server", { "Time zone": "Bangkok" });
    await tick(sandbox);
    expect(guild.general.messages.map(({ attachments }) => attachments[0].filename)).toEqual(["page-1.png"]);
    expect(uploads(guild)).toHaveLength(1);
  });

  test("whose author erases their data while it is being posted no longer names them", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
    await sandbox.clock.advance("1h", { wait: false });
    await hold.reached;
    await (await (await guild.admin.run("mydata")).click("Delete my data")).click("Delete");
    hold.lift();
    await sandbox.idle();
    expect(guild.general.messages).toHaveLength(1);
    expect((await guild.admin.run("mydata")).text).toContain("I don't have any data about you");
  });

  test("is posted once while Postgres is down, and recorded there afterward", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    const isRecorded = "select settled_until > now() as recorded from scheduled_documents where guild_id = $1";
    sandbox.bridge.down();
    await sandbox.clock.advance("90m");
    expect([uploads(guild).length, guild.admin.dms]).toEqual([1, []]);
    expect(await sandbox.sql(isRecorded, [guild.id])).toEqual([{ recorded: false }]);

    sandbox.bridge.heal();
    await sandbox.clock.advance("2h");
    expect(await sandbox.sql(isRecorded, [guild.id])).toEqual([{ recorded: true }]);
    expect(uploads(guild)).toHaveLength(1);
  });

  test("is posted as soon as Discord accepts the bot's token again", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    guild.faults.inject("POST /channels/*/messages", { status: 401, times: 1 });
    await sandbox.clock.advance("1h");
    expect([guild.general.messages.length, guild.admin.dms]).toEqual([1, []]);
  });

  test("is skipped when it is half a day late", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    await sandbox.clock.advance("14h", { wait: false });
    await sandbox.idle();
    expect(guild.general.messages).toEqual([]);
  });

  test("that fails tells the admin, who can post it in the schedule's place", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    sandbox.upstreams.web.serve(`/${guild.id}`, { body: "<html>Closed for the holidays" });
    await sandbox.clock.advance("2h");
    expect(guild.admin.dms.map(({ text }) => text)).toEqual([expect.stringContaining("That isn't a PDF")]);
    sandbox.upstreams.web.serve(`/${guild.id}`, png());
    await post(guild);
    await sandbox.idle();
    const [, next] = /<t:(\d+)/.exec((await guild.admin.run("document list")).text);
    expect(Math.round((next * 1000 - sandbox.clock.now()) / hour)).toBe(7 * 24 - 1);
    expect(guild.general.messages).toHaveLength(1);
  });

  test("is retried during an outage, with an alert after the third attempt", async ({ sandbox, guild }) => {
    await addUpcoming(sandbox, guild);
    sandbox.upstreams.web.serve(`/${guild.id}`, { status: 503 });
    await sandbox.clock.advance("63m");
    expect(guild.admin.dms).toEqual([]);
    await sandbox.clock.advance("3m");
    expect(guild.admin.dms.map(({ text }) => text)).toEqual([expect.stringContaining("I couldn't post Menu")]);
    expect((await guild.admin.run("status")).text).toContain("1 background task keeps failing");

    sandbox.upstreams.web.serve(`/${guild.id}`, png());
    await sandbox.clock.advance("16m");
    expect([guild.general.messages.length, guild.admin.dms.length]).toEqual([1, 1]);
    expect((await guild.admin.run("status")).text).not.toContain("keeps failing");
  });

  test("is refused if it cannot work", async ({ sandbox, guild }) => {
    const getRefusal = async (...rest) => (await add(sandbox, guild, ...rest)).text;
    expect(await getRefusal({ body: "%PDF-1.4 and no more" })).toContain("couldn't display that PDF");
    expect(await getRefusal({ body: Buffer.alloc(9e6) })).toContain("too large for me to handle");
    expect(await getRefusal(png(), { When: "someday" })).toContain("Enter a day of the week and a time");
    expect(await getRefusal(png(), { "Role to ping": guild.modRole })).toContain("Ban Members");
    expect(await getRefusal(png(), { "Role to ping": guild.adminRole })).toContain("a role above it");
    expect((await guild.admin.run("document list")).text).toContain("No documents are scheduled yet");
  });

  test("that unpacks past the memory limit is refused", async ({ sandbox, guild }) => {
    const packed = deflateSync(Buffer.alloc(80e6, " "), { level: 1 }).toString("latin1");
    const stream = `<</Filter/FlateDecode/Length ${packed.length}>>\nstream\n${packed}\nendstream`;
    const file = pdf([["Menu"]])
      .body.toString("latin1")
      .replace(/<<\/Length.*endstream/s, () => stream);
    expect((await add(sandbox, guild, { body: Buffer.from(file, "latin1") })).text).toContain("too complex");
    expect((await add(sandbox, guild, pdf([["Menu"]], [2000, 100]))).text).toContain("Saved");
  });

  test("is posted as it is now, not as a cache remembers it", async ({ sandbox, guild }) => {
    const serve = (pages) => sandbox.upstreams.web.serve(`/${guild.id}/menu.pdf`, pdf(pages, [2000, 100]));
    await add(sandbox, guild, png(), { URL: serve([["Soup"]]) });
    serve([["Soup"], ["Salad"]]);
    await post(guild);
    expect(guild.general.messages[0].attachments).toHaveLength(2);
  });

  test.for(["AttachFiles", "EmbedLinks"])(
    "is posted as a link where %s is denied",
    async (denied, { sandbox, guild }) => {
      await add(sandbox, guild, png());
      guild.general.overwrite(guild.botRole, { deny: [denied] });
      expect((await post(guild)).text).toContain("could only post a link");
      expect(guild.general.messages[0].text).toContain(`${sandbox.upstreams.web.url}/${guild.id}`);
    },
  );

  test("is posted and edited after its role and channel are deleted", async ({ sandbox, guild }) => {
    const [role, channel] = [guild.addRole("Hungry", { mentionable: true }), guild.addChannel("lunch")];
    await add(sandbox, guild, png(), { "Role to ping": role, Channel: channel });
    role.delete();
    await post(guild);
    expect(channel.messages.map(({ text, components }) => [text.includes(role.id), components])).toEqual([[false, []]]);
    channel.delete();
    const form = await guild.admin.run("document edit", { document: "Menu" });
    expect((await form.submit({ Channel: guild.general })).text).toContain("Saved");
  });

  test("goes to a forum, a thread or an announcement channel's followers", async ({ sandbox, guild }) => {
    const news = guild.addChannel("news", { type: ChannelType.GuildAnnouncement });
    const channels = [
      guild.addThread(guild.general, "Lunch"),
      guild.addChannel("menus", { type: ChannelType.GuildForum }),
      news,
    ];
    await add(sandbox, guild, png());
    await configure(guild, "documents", { "Publish announcements": true });
    for (const Channel of channels) {
      await (await guild.admin.run("document edit", { document: "Menu" })).submit({ Channel });
      await post(guild);
    }
    expect(guild.threads.map(({ name, messages }) => [name, messages[0].attachments.length])).toEqual([
      ["Lunch", 1],
      [expect.stringMatching(/^Menu \(\d{4}-\d\d-\d\d\)$/), 1],
    ]);
    expect(news.messages.map(({ published }) => published)).toEqual([true]);
  });

  test("is edited in a prefilled form", async ({ sandbox, guild }) => {
    await add(sandbox, guild, png());
    await (await guild.admin.run("document edit", { document: "Menu" })).submit({ When: "fri 5pm" });
    const { text } = await guild.admin.run("document list");
    expect(text.match(/every \w+ [\d:]+/g)).toEqual(["every Friday 17:00"]);
  });
});

test.each([
  ["https://drive.google.com/file/d/1a_B/view?usp=sharing", "https://drive.google.com/uc?export=download&id=1a_B"],
  [
    `https://docs.google.com/document/d/${"a".repeat(44)}/edit#top`,
    `https://docs.google.com/document/d/${"a".repeat(44)}/export?format=pdf`,
  ],
  ["https://www.dropbox.com/scl/fi/a/menu.pdf?rlkey=b&dl=0", "https://www.dropbox.com/scl/fi/a/menu.pdf?rlkey=b&dl=1"],
  ["https://github.com/example/app/blob/main/menu.pdf", "https://github.com/example/app/raw/main/menu.pdf"],
  ["https://example.com/blob/menu.pdf?dl=0", "https://example.com/blob/menu.pdf?dl=0"],
])("%s is downloaded from %s", (shared, file) => expect(toDownloadUrl(shared)).toBe(file));

test("a role that gains staff permissions is flagged, and can still be removed", async ({ sandbox, guild }) => {
  const role = guild.addRole("Hungry");
  await add(sandbox, guild, png(), { "Role to ping": role });
  await post(guild);
  guild.member.addRole(role);
  role.grant("BanMembers");
  expect((await guild.admin.run("status")).text).toMatch(/Scheduled documents → Menu.*Ban Members/);
  expect((await guild.member.click(guild.general.messages[0], "Subscribe")).text).toContain("Unsubscribed");
});

test("the subscribe button toggles the role, as long as it is safe and still offered", async ({ sandbox, guild }) => {
  const role = guild.addRole("Hungry");
  await add(sandbox, guild, png(), { "Role to ping": role });
  await post(guild);
  const click = async () => {
    const reply = await guild.member.click(guild.general.messages[0], "Subscribe");
    expect(reply.private).toBe(true);
    return [reply.text, guild.member.roles.has(role)];
  };
  expect(await click()).toEqual([expect.stringContaining("Subscribed"), true]);
  expect(await click()).toEqual([expect.stringContaining("Unsubscribed"), false]);
  role.grant("ManageMessages");
  expect(await click()).toEqual([expect.stringContaining("Manage Messages"), false]);
  role.revoke("ManageMessages");
  await guild.admin.run("document remove", { document: "Menu" });
  expect(await click()).toEqual([expect.stringContaining("no longer available"), false]);
});
