import { readFileSync } from "node:fs";
import { ChannelType } from "discord-api-types/v10";
import { hashText } from "edgewise/text";
import { configure, describe, expect, test } from "../../../test/harness.ts";
import { getPagePath, logIn } from "../../../test/support/dashboard.ts";
import { rss } from "../../../tools/sandbox/web/formats.ts";
import { RELEASE_PATHS } from "../../../tools/sandbox/web/releases.ts";

const entry = (n) => ({ title: `Post ${n}`, link: `https://example.com/${n}`, pubDate: "1 Jan 2026 00:00:00 GMT" });
const upTo = (count) => Array.from({ length: count }, (_, index) => entry(count - index));
const titlesIn = (channel) => channel.messages.map(({ embeds }) => embeds[0].title);
const check = async (guild, feed = "Blog") => (await guild.admin.run("feed check", { feed })).text;

/** Adds a feed that lists one item, and returns what changes it. */
async function follow(sandbox, guild, options = {}) {
  const serve = (page) => sandbox.upstreams.web.serve(`/${guild.id}`, Array.isArray(page) ? rss("Blog", page) : page);
  const added = await guild.admin.run("feed add", { url: serve(upTo(1)), channel: guild.general, ...options });
  expect(added.text).toContain("Added **Blog**");
  return serve;
}

describe("a feed", () => {
  test("posts no backlog, then each new item once and in order, with one ping", async ({ sandbox, guild }) => {
    const role = guild.addRole("News", { mentionable: true });
    const serve = await follow(sandbox, guild, { role });
    expect(await check(guild)).toBe("There are no new items.");
    serve(upTo(3));
    const replies = await Promise.all([check(guild), check(guild)]);
    expect(replies.toSorted()).toEqual(["Posted 2 new items.", "There are no new items."]);
    expect(titlesIn(guild.general)).toEqual(["Post 2", "Post 3"]);
    expect(guild.general.messages.map(({ pinged }) => pinged.length)).toEqual([1, 0]);
    expect(guild.general.messages[0].embeds[0].url).toBe("https://example.com/2");
  });

  test("sends conditional requests, and leaves Postgres alone when nothing is new", async ({ sandbox, guild }) => {
    const serve = await follow(sandbox, guild);
    const before = sandbox.bridge.queries.length;
    await check(guild);
    serve([{ ...entry(1), description: "Edited" }]);
    await check(guild);
    const visits = sandbox.upstreams.web.visits.filter(({ url }) => url.pathname === `/${guild.id}`);
    expect(visits.map(({ status }) => status)).toEqual([200, 304, 200]);
    expect(sandbox.bridge.queries.slice(before).filter(({ query }) => query.includes('"feeds"'))).toEqual([]);
  });

  test("makes no query when a poll finds items, and repeats none after a restart", async ({ sandbox, guild }) => {
    const serve = await follow(sandbox, guild);
    const before = sandbox.bridge.queries.length;
    for (const count of [2, 3]) {
      serve(upTo(count));
      await check(guild);
      await sandbox.evict("Guild", guild.id);
    }
    expect(sandbox.bridge.queries.slice(before)).toEqual([]);

    serve(upTo(4));
    await sandbox.clock.advance("76m");
    expect(titlesIn(guild.general)).toEqual(["Post 2", "Post 3", "Post 4"]);
    expect(sandbox.bridge.queries.slice(before).filter(({ query }) => query.includes('"feeds"'))).toEqual([]);
    const saved = await sandbox.sql("select cardinality(seen) from feeds where guild_id = $1", [guild.id]);
    expect(saved).toEqual([{ cardinality: 4 }]);
  });

  test("recognizes its posts and digests in the channel if Postgres lacks their marks", async ({ sandbox, guild }) => {
    const serve = await follow(sandbox, guild);
    serve(upTo(9));
    await check(guild);
    // A new item may reuse the title and link of an earlier one.
    serve([{ ...entry(9), pubDate: "2 Jan 2026 00:00:00 GMT" }, ...upTo(9)]);
    await sandbox.wipe();
    expect([await check(guild), await check(guild)]).toEqual(["Posted 1 new item.", "There are no new items."]);
    // The sixth message may be rate limited once, so count only the requests that Discord accepted.
    const posts = guild.log.filter(({ method, path }) => method === "POST" && path?.endsWith("/messages"));
    expect(posts.filter(({ status }) => status !== 429)).toHaveLength(6);
  });

  test("folds a burst into five messages", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))(upTo(200));
    expect(await check(guild)).toBe("Posted 199 new items.");
    expect(titlesIn(guild.general)).toEqual(["195 earlier items", "Post 197", "Post 198", "Post 199", "Post 200"]);
    expect(guild.general.messages[0].text).toMatch(/\[Post 196\]\(https:\/\/example.com\/196\).*and \d+ more/s);
    expect(await check(guild)).toBe("There are no new items.");
  });

  test("shows other people's text as text, cut to fit", async ({ sandbox, guild }) => {
    const description = "<![CDATA[@everyone [click](https://example.com) <script>no</script>caf&eacute;]]>";
    (await follow(sandbox, guild))([{ title: "a".repeat(300), description }]);
    await check(guild);
    const [{ embeds, pinged }] = guild.general.messages;
    expect(embeds[0].title).toHaveLength(256);
    expect(embeds[0].description).toBe("@everyone \\[click\\](https://example.com) café");
    expect(pinged).toEqual([]);
  });

  test.for([
    ["ISO-8859-2", "t\xfbr\xf5", "tűrő"],
    ["Shift_JIS", "\x93\xfa\x96\x7b", "日本"],
  ])("is decoded from %s in the Worker", async ([encoding, bytes, title], { sandbox, guild }) => {
    const xml = rss("Blog", [{ title: bytes }]).body.replace("?>", ` encoding="${encoding}"?>`);
    (await follow(sandbox, guild))({ body: Buffer.from(xml, "latin1") });
    const preview = await guild.admin.run("feed test", { feed: "blog" });
    expect([preview.private, preview.message.embeds[0].title]).toEqual([true, title]);
    expect(guild.general.messages).toEqual([]);
  });

  test("loses and repeats nothing while Discord or Postgres fails", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))(upTo(3));
    guild.faults.inject(`POST /channels/${guild.general.id}/messages`, { status: 403, code: 50013, times: 2 });
    expect(await check(guild)).toContain("I don't have permission");
    guild.faults.inject(`POST /channels/${guild.general.id}/messages`, { status: 502, times: 1, afterApplying: true });
    await check(guild);
    sandbox.bridge.failNext(/edgewise\.outbox/);
    await sandbox.clock.advance("121m");
    expect(titlesIn(guild.general)).toEqual(["Post 2", "Post 3"]);
    expect(await sandbox.sql("select cardinality(seen) from feeds where guild_id = $1", [guild.id])).toEqual([
      { cardinality: 3 },
    ]);
  });

  test("is not blamed when Discord rejects the bot's token", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))(upTo(2));
    guild.faults.inject("POST /channels/*/messages", { status: 401, times: 1 });
    expect(await check(guild)).toContain("DISCORD_TOKEN");
    expect((await guild.admin.run("feed list")).text).not.toContain("Started failing");
    await check(guild);
    expect([titlesIn(guild.general), guild.admin.dms]).toEqual([["Post 2"], []]);
  });

  test("is posted without its URLs if Discord rejects one", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))(upTo(2));
    guild.faults.inject("POST /channels/*/messages", { status: 400, code: 50035, times: 1 });
    await check(guild);
    expect(guild.general.messages.map(({ embeds }) => [embeds[0].title, embeds[0].url])).toEqual([
      ["Post 2", undefined],
    ]);
  });

  test("is skipped if AutoMod blocks it, and holds back no later one", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))(upTo(3));
    guild.faults.inject("POST /channels/*/messages", { status: 400, code: 200000, times: 1 });
    expect(await check(guild)).toContain("AutoMod blocked");
    await check(guild);
    expect(titlesIn(guild.general)).toEqual(["Post 3"]);
  });

  test("is restored by cron after a wipe, and posts only what it missed", async ({ sandbox, guild }) => {
    const serve = await follow(sandbox, guild);
    serve(upTo(2));
    await check(guild);
    // Discord remembers nonces only briefly, so count the requests rather than the messages.
    const posts = () => guild.log.filter(({ method, path }) => method === "POST" && path?.endsWith("/messages"));
    serve(upTo(3));
    await sandbox.wipe();
    await sandbox.cron();
    await sandbox.idle();
    expect(titlesIn(guild.general)).toEqual(["Post 2", "Post 3"]);
    expect(posts()).toHaveLength(2);

    // The next tick finds it not yet due.
    serve(upTo(4));
    await sandbox.cron();
    await sandbox.idle();
    expect(posts()).toHaveLength(2);
  });

  test("tells the admin once when it keeps failing, and recovers", async ({ sandbox, guild }) => {
    await configure(guild, "feeds", { "Alert channel": guild.modLog });
    const serve = await follow(sandbox, guild);
    serve({ status: 503 });
    const alerts = [];
    for (let tries = 0; tries < 4; tries++) {
      expect(await check(guild)).toContain("is having issues");
      alerts.push(guild.modLog.messages.length);
    }
    expect(alerts).toEqual([0, 0, 1, 1]);
    expect((await guild.admin.run("feed list")).text).toContain("Started failing");
    expect((await guild.admin.run("status")).text).toContain("1 feed isn't working");
    serve(upTo(2));
    expect(await check(guild)).toBe("Posted 1 new item.");
    expect((await guild.admin.run("status")).text).not.toContain("feed isn't working");
    expect((await guild.admin.run("feed list")).text).not.toContain("Started failing");
  });

  test("says in its own channel that it is gone, if the admin's DMs are closed", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))({ status: 410 });
    guild.admin.closeDms();
    await check(guild);
    expect(titlesIn(guild.general)).toEqual(["Blog isn't working"]);
  });

  test("keeps working without its admin once they erase their data", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))({ status: 410 });
    await (await (await guild.admin.run("mydata")).click("Delete my data")).click("Delete");
    await check(guild);
    expect([guild.admin.dms, titlesIn(guild.general)]).toEqual([[], ["Blog isn't working"]]);
  });

  test("is removed by suggestion, and two of one title are told apart", async ({ sandbox, guild }) => {
    await follow(sandbox, guild);
    await follow(sandbox, guild, { channel: guild.modLog });
    expect((await guild.admin.run("feed remove", { feed: "Blog" })).text).toContain("more than one");
    const [first, second] = await guild.admin.autocomplete("feed remove", { feed: "bl" });
    expect(first.name).toBe("Blog (#general)");
    const elsewhere = sandbox.discord.createGuild();
    expect((await elsewhere.admin.run("feed remove", { feed: second.value })).text).toContain(
      "couldn't find that feed",
    );
    await guild.admin.run("feed remove", { feed: second.value });
    expect(await sandbox.sql("select channel_id from feeds where guild_id = $1", [guild.id])).toEqual([
      { channel_id: guild.general.id },
    ]);
  });
});

describe("an unreliable feed", () => {
  const fixture = (name) => ({ body: readFileSync(new URL(`fixtures/feed-${name}.xml`, import.meta.url)) });

  test("that is cut off fails the poll without an alert, and posts nothing twice", async ({ sandbox, guild }) => {
    const serve = (name) => sandbox.upstreams.web.serve(`/${guild.id}`, fixture(name));
    const add = async (name) => (await guild.admin.run("feed add", { url: serve(name), channel: guild.general })).text;
    expect(await add("cut-off")).toContain("incomplete");
    await add("whole");
    serve("cut-off");
    expect(await check(guild)).toContain("incomplete");
    serve("whole");
    expect(await check(guild)).toBe("There are no new items.");
    expect([guild.general.messages, guild.admin.dms]).toEqual([[], []]);
  });

  test("posts only the new item when its site moves, and leaves Postgres alone", async ({ sandbox, guild }) => {
    const at = (site, count) =>
      upTo(count).map(({ title }, index) => ({ title, link: `${site}/${count - index}`, guid: crypto.randomUUID() }));
    const serve = await follow(sandbox, guild);
    serve(at("http://example.com", 2));
    await check(guild);
    const before = sandbox.bridge.queries.length;
    serve(at("https://www.example.com", 2));
    expect(await check(guild)).toBe("There are no new items.");
    expect(sandbox.bridge.queries.slice(before).filter(({ query }) => query.includes('"feeds"'))).toEqual([]);
    serve(at("https://example.org", 3));
    await check(guild);
    expect(titlesIn(guild.general)).toEqual(["Post 2", "Post 3"]);
  });

  test("repeats nothing from the marks that version 0.1 saved", async ({ sandbox, guild }) => {
    const url = sandbox.upstreams.web.serve(`/${guild.id}`, fixture("whole"));
    await sandbox.sql(
      `insert into feeds (id, guild_id, kind, target, title, channel_id, seen)
       values (gen_random_uuid(), $1, 'feed', $2, 'Blog', $3, $4)`,
      [guild.id, url, guild.general.id, await Promise.all(['["post-1"]', '["post-2"]'].map(hashText))],
    );
    await check(guild);
    await check(guild);
    expect(titlesIn(guild.general)).toEqual(["Post 3"]);
  });

  test("posts new items although they all share one ID", async ({ sandbox, guild }) => {
    const serve = await follow(sandbox, guild);
    for (const count of [2, 3]) {
      serve(upTo(count).map((item) => ({ ...item, guid: "blog" })));
      await check(guild);
    }
    expect(titlesIn(guild.general)).toEqual(["Post 2", "Post 3"]);
  });
});

describe("a feed can post", () => {
  test("in a forum, with a post for each item", async ({ sandbox, guild }) => {
    const channel = guild.addChannel("news", { type: ChannelType.GuildForum });
    (await follow(sandbox, guild, { channel }))([{ title: "snake_case [explained]" }, ...upTo(2)]);
    await check(guild);
    expect(guild.threads.map(({ name }) => name)).toEqual(["Post 2", "snake_case [explained]"]);
    const { html } = await (await logIn(sandbox, guild.admin)).get(getPagePath(guild, "/feeds"));
    expect(html).toContain(`<option value="${channel.id}"`);
  });

  test("in a thread, even once it is archived", async ({ sandbox, guild }) => {
    const channel = guild.addThread(guild.general, "News");
    (await follow(sandbox, guild, { channel }))(upTo(2));
    channel.set({ archived: true });
    await check(guild);
    expect(titlesIn(channel)).toEqual(["Post 2"]);
  });

  test("and publish, if admins choose, and Discord's limit holds back nothing", async ({ sandbox, guild }) => {
    const channel = guild.addChannel("news", { type: ChannelType.GuildAnnouncement });
    const serve = await follow(sandbox, guild, { channel });
    const checkUpTo = (count) => serve(upTo(count)) && check(guild);
    await checkUpTo(2);
    const visitor = await logIn(sandbox, guild.admin);
    await visitor.submit(await visitor.get(getPagePath(guild, "/settings/feeds")), "/sections/feeds", {
      "field.publish": "on",
    });
    await checkUpTo(3);
    guild.faults.inject("POST /channels/*/messages/*/crosspost", { status: 429, retryAfter: 3000 });
    expect(await checkUpTo(5)).toBe("Posted 2 new items.");
    expect(await check(guild)).toBe("There are no new items.");
    expect(channel.messages.map(({ published }) => published)).toEqual([false, true, false, false]);
  });
});

describe("when the server has changed, a feed", () => {
  test("posts without a role that was deleted, and can still be tested", async ({ sandbox, guild }) => {
    const role = guild.addRole("News", { mentionable: true });
    (await follow(sandbox, guild, { role }))(upTo(2));
    role.delete();
    await check(guild);
    expect(guild.general.messages.map(({ text }) => text)).toEqual([expect.not.stringContaining(role.id)]);
    expect((await guild.admin.run("feed test", { feed: "Blog" })).text).toMatch(/The feed is working.*was deleted/s);
  });

  test("posts as text where Embed Links is denied", async ({ sandbox, guild }) => {
    (await follow(sandbox, guild))(upTo(2));
    guild.general.overwrite(guild.botRole, { deny: ["EmbedLinks"] });
    expect(await check(guild)).toBe("Posted 1 new item.");
    expect(guild.general.messages[0].text).toMatch(/Post 2.*https:\/\/example.com\/2/s);
  });
});

describe("adding", () => {
  test("finds the feed of a page that starts with a comment and has a base URL", async ({ sandbox, guild }) => {
    const link = '<link rel="Alternate home" type="application/RSS+xml" href="blog.xml">';
    const url = sandbox.upstreams.web.serve(`/${guild.id}/a/b`, { body: `<!-- Hi --><html><base href="/">${link}` });
    expect((await guild.admin.run("feed add", { url, channel: guild.general })).text).toContain("Added **The café's");
  });

  test("works by form, from a page that links to its feed, and warns if the ping would notify nobody", async ({
    sandbox,
    guild,
  }) => {
    const page = { body: '<!doctype html><link rel="alternate" type="application/rss+xml" href="/blog.xml">' };
    const form = await (await (await guild.admin.run("config")).select("feeds")).click("Add a feed");
    const url = sandbox.upstreams.web.serve(`/${guild.id}`, page);
    const { text } = await form.submit({ URL: url, Channel: guild.general, "Role to ping": guild.addRole("Quiet") });
    expect(text).toMatch(/Added \*\*The café's blog.*won't be notified/s);
  });

  test("refuses what cannot work, and says why", async ({ sandbox, guild }) => {
    const { web } = sandbox.upstreams;
    const url = `${web.url}/blog.xml`;
    const add = async (options, person = guild.admin) =>
      (await person.run("feed add", { url, channel: guild.general, ...options }, { ignorePermissions: true })).text;
    guild.modLog.overwrite(guild.botRole, { deny: ["EmbedLinks"] });
    expect(await add({}, guild.member)).toContain("You need Manage Server");
    expect(await add({ url: `${web.url}/menu.pdf` })).toContain("isn't an RSS");
    expect(await add({ url: `${web.url}/nothing` })).toContain("HTTP 404");
    expect(await add({ url: web.serve("/huge", { body: Buffer.alloc(6e6) }) })).toContain("too large for me to handle");
    expect(await add({ channel: guild.modLog })).toContain("Embed Links");
    expect(await add({ role: guild.everyone })).toContain("Pinging everyone isn't supported");
    await add({});
    expect(await add({})).toContain("has already been added");
  });

  test("stops at 25", async ({ sandbox, guild }) => {
    await sandbox.sql(
      `insert into feeds (id, guild_id, kind, target, title, channel_id, added_by, seen)
       select gen_random_uuid(), $1, 'github', 'example/' || n, 'Old', '1', '1', '{}' from generate_series(1, 25) n`,
      [guild.id],
    );
    const { text } = await guild.admin.run("feed watch", { source: "amd", channel: guild.general });
    expect(text).toContain("can have up to 25");
    expect((await guild.admin.run("feed list")).text).toContain("Page 1 of 4");
  });
});

test("unless the operator allows it, no URL from a user reaches a private network", async ({ sandbox, guild }) => {
  const { web } = sandbox.upstreams;
  const url = (await follow(sandbox, guild))(upTo(2));
  await sandbox.restart({ ALLOW_PRIVATE_URLS: undefined });
  const own = web.serve(`/${guild.id}/private`, rss("Blog", []));
  const document = { Title: "Menu", URL: own, When: "Mon 9", Channel: guild.general };
  const replies = [
    await guild.admin.run("feed add", { url: own, channel: guild.general }),
    await guild.admin.run("feed check", { feed: url }),
    await (await guild.admin.run("document add")).submit(document),
    await (await guild.admin.run("wikis add")).submit({ URL: own }),
  ];
  for (const { text } of replies) expect(text).toContain("private network");
  expect(web.visits.filter((visit) => visit.url.href.startsWith(url))).toHaveLength(1);
  expect((await guild.admin.run("feed watch", { source: "amd", channel: guild.general })).text).toContain("Added");
});

describe("release watch", () => {
  test.for([
    ["github", "https://github.com/example/app", "v1.2.0", "Starts faster"],
    ["steam", "store.steampowered.com/app/440/Some_Game/", "Patch 2", "Fixed a crash"],
    ["apple", "ios", "iOS 27.2 (24A2)", undefined],
    ["nvidia", undefined, "GeForce Game Ready Driver 602.10", "Fixed Gaming Bugs\nLess flicker"],
    ["amd", undefined, "AMD Software: Adrenalin Edition 26.2.1", "WHQL"],
    ["intel", undefined, "Intel Arc Graphics Driver 32.0.101.9002", undefined],
  ])(
    "%s posts a release once, and reports a new format",
    async ([source, target, title, notes], { sandbox, guild }) => {
      const { web } = sandbox.upstreams;
      await guild.admin.run("feed watch", { source, channel: guild.general, ...(target && { target }) });
      const [{ value: id }] = await guild.admin.autocomplete("feed check", { feed: "" });
      web.release();
      await check(guild, id);
      expect(guild.general.messages.map(({ embeds: [embed] }) => [embed.title, embed.description])).toEqual([
        [title, notes],
      ]);

      web.serve(RELEASE_PATHS[source], { body: '{"version":2,"releases":[]}' });
      await check(guild, id);
      expect(guild.admin.dms.map(({ text }) => text)).toEqual([expect.stringContaining("a format I don't recognize")]);
    },
  );

  test("treats a response that is cut off as a transient failure", async ({ sandbox, guild }) => {
    await guild.admin.run("feed watch", { source: "amd", channel: guild.general });
    sandbox.upstreams.web.serve(RELEASE_PATHS.amd, { body: '<amd_drivers><driver version="27.1"></driver>' });
    expect(await check(guild, "AMD")).toContain("incomplete");
    expect([guild.general.messages, guild.admin.dms]).toEqual([[], []]);
  });

  test("follows a renamed repository, but not to another host", async ({ sandbox, guild }) => {
    const { web } = sandbox.upstreams;
    const watch = async (name, Location) => {
      web.serve(`/github/example/${name}/releases.atom`, { status: 301, headers: { Location } });
      return (
        await guild.admin.run("feed watch", { source: "github", channel: guild.general, target: `example/${name}` })
      ).text;
    };
    expect(await watch("old", RELEASE_PATHS.github)).toContain("Added");
    expect(await watch("away", `${sandbox.url}/health`)).toContain("HTTP 301");
  });
});
