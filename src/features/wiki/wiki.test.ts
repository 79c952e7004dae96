import { expect, refusal, test } from "../../../test/harness.ts";
import { json } from "../../../tools/sandbox/web/formats.ts";
import { serveWiki } from "../../../tools/sandbox/web/mediawiki.ts";

const add = async (guild, values) => (await (await guild.admin.run("wikis add")).submit(values)).text;
const addSeapedia = (sandbox, guild) => add(guild, { URL: `${sandbox.upstreams.web.url}/seapedia` });
const lookUp = async (guild, options) => (await guild.member.run("wiki", options)).message.embeds[0];
const refused = async (guild, options) => (await guild.member.run("wiki", options, refusal)).text;
const suggested = async (guild, options) =>
  (await guild.member.autocomplete("wiki", options)).map(({ value }) => value);

function gameWiki(sandbox, guild) {
  const articles = { Lighthouse: "A <b>map</b> with *two* towers &amp; @everyone." };
  const wiki = { name: "Game Wiki", articles, picture: "/map.png", isBare: true };
  return serveWiki(sandbox.upstreams.web, `/${guild.id}`, wiki);
}

test("an article shows its summary, image and link, found by title or by search", async ({ sandbox, guild }) => {
  expect(await refused(guild, { query: "tide" })).toContain("/wikis add");
  expect(await addSeapedia(sandbox, guild)).toContain("Added **Seapedia**");
  const { url } = sandbox.upstreams.web;
  expect(await lookUp(guild, { query: "tide" })).toMatchObject({
    title: "Tide",
    description: expect.stringContaining("rise and fall"),
    url: `${url}/seapedia/wiki/Tide`,
    thumbnail: { url: `${url}/picture.png` },
  });
  expect((await lookUp(guild, { query: "moored vessel" })).title).toBe("Lightship");
  expect(await refused(guild, { query: "x|Tide&titles=Tide" })).toContain("No results for");
});

test("a wiki without the usual extensions is read from its page", async ({ sandbox, guild }) => {
  await add(guild, { URL: gameWiki(sandbox, guild) });
  expect(await lookUp(guild, { query: "Lighthouse" })).toMatchObject({
    description: "A map with \\*two\\* towers & @everyone.",
    thumbnail: { url: `${sandbox.upstreams.web.url}/map.png` },
  });
});

test("suggestions and lookups follow the chosen site, or else the default", async ({ sandbox, guild }) => {
  await addSeapedia(sandbox, guild);
  const url = gameWiki(sandbox, guild);
  await add(guild, { URL: url });
  await expect.poll(() => suggested(guild, { query: "ligh" })).toEqual(["Lighthouse", "Lightship"]);
  await expect.poll(() => suggested(guild, { site: "game", query: "ligh" })).toEqual(["Lighthouse"]);
  expect((await lookUp(guild, { query: "Lighthouse", site: "game" })).author.name).toBe("Game Wiki");

  expect(await add(guild, { URL: url, Name: "seapedia" })).toContain("already has a wiki named");
  await add(guild, { URL: url, Name: "Game", "Make it the default": true });
  const saved = "select title, preferred from wiki_sites where guild_id = $1 order by created_at";
  expect(await sandbox.sql(saved, [guild.id])).toEqual([
    { title: "Seapedia", preferred: false },
    { title: "Game", preferred: true },
  ]);
  expect((await guild.admin.run("wikis list")).text).toMatch(/Seapedia.*\n\*\*Game\*\*.*\(default\)$/);
  await guild.admin.run("wikis remove", { site: "Game" });
  expect((await lookUp(guild, { query: "Lighthouse" })).author.name).toBe("Seapedia");
});

test("a site that is not a wiki, is down or is private gets a clear error", async ({ sandbox, guild }) => {
  const { web } = sandbox.upstreams;
  expect(await add(guild, { URL: `${web.url}/blog.xml` })).toContain("couldn't find a MediaWiki site");
  await add(guild, { URL: gameWiki(sandbox, guild) });
  web.serve(`/${guild.id}/w/api.php`, { status: 503 });
  expect(await refused(guild, { query: "Lighthouse" })).toContain("is having issues");
  expect(await suggested(guild, { query: "ligh" })).toEqual([]);
  web.serve(`/${guild.id}/w/api.php`, json({ error: { code: "readapidenied" } }));
  expect(await refused(guild, { query: "Lighthouse" })).toContain("may be private");
});

test("requests name the Worker as their contact, which lifts Wikimedia's limit", async ({ sandbox, guild }) => {
  await add(guild, { URL: gameWiki(sandbox, guild) });
  for (const query of "abcdefghij") await suggested(guild, { query });
  expect((await lookUp(guild, { query: "Lighthouse" })).title).toBe("Lighthouse");
  expect(sandbox.upstreams.web.visits.at(-1).headers["user-agent"]).toContain(sandbox.url);
});

test("suggestions are cached, and pause while the wiki is rate limiting", async ({ sandbox, guild }) => {
  const { web } = sandbox.upstreams;
  const searches = () =>
    web.visits.filter(({ url }) => url.pathname.includes(guild.id) && url.searchParams.has("search"));
  await add(guild, { URL: gameWiki(sandbox, guild) });
  await expect.poll(() => suggested(guild, { query: "ligh" })).toEqual(["Lighthouse"]);
  const before = searches().length;
  web.serve(`/${guild.id}/w/api.php`, { status: 429 });
  for (const query of ["t", "ti", "tid"]) await suggested(guild, { query });
  expect(await suggested(guild, { query: "ligh" })).toEqual(["Lighthouse"]);
  expect(searches()).toHaveLength(before + 1);
  expect(await add(guild, { URL: `${web.url}/${guild.id}` })).toContain("Try again in a minute");
});

test("a pasted link or wiki link finds its article, and formulas are tidied", async ({ sandbox, guild }) => {
  const articles = {
    "Ohm's law": "It says that \n  \n    V\n    =\n    I\n    R\n  \n  {\\displaystyle V={I}R}\n  \n holds.",
  };
  const url = serveWiki(sandbox.upstreams.web, `/${guild.id}`, { name: "Physics", articles, picture: "/a.png" });
  await add(guild, { URL: url });
  for (const query of [`${url}/wiki/Ohm%27s_law#History`, "[[Ohm's law]]"]) {
    expect((await lookUp(guild, { query })).description).toBe("It says that V = I R holds.");
  }
});
