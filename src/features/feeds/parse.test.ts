import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hour, minute, UserError } from "edgewise";
import { UpstreamError } from "edgewise/http";
import { htmlToText } from "edgewise/text";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rss } from "../../../tools/sandbox/web/formats.ts";
import { computeNextPollTime, parseRetryAfter, shouldAlert } from "./health.ts";
import { findNewItems, markAll } from "./new-items.ts";
import { readFeed } from "./parse.ts";
import { releaseSources } from "./sources.ts";

const read = (body, type = "text/xml") =>
  readFeed({
    bytes: Buffer.from(body),
    headers: new Headers({ "Content-Type": type }),
    url: "https://example.com/a/b",
  });
const titleIn = (listing) => htmlToText(listing.items[0].titleHtml);
const titled = (title) => rss("Site", [{ title }]).body;

describe("a title", () => {
  test.each([
    ["caf&eacute; &#233; &#xE9;", "café é é"],
    ["<![CDATA[caf&eacute; &#8211; bar]]>", "café – bar"],
    ["Tom &amp;amp; Jerry", "Tom & Jerry"],
    ["AT&T", "AT&T"],
    ["Why Vec&lt;T&gt; grows when a &lt; b", "Why Vec<T> grows when a < b"],
    ["<![CDATA[An <em>odd</em> one]]>", "An odd one"],
    ["007", "007"],
  ])("%s reads %s", async (xml, text) => expect(await titleIn(read(titled(xml)))).toBe(text));
});

describe("the encoding", () => {
  const declaring = (encoding, title) => titled(title).replace("?>", ` encoding="${encoding}"?>`);
  const latin = (text) => Buffer.from(text, "latin1");
  test.each([
    ["in the document", latin(declaring("ISO-8859-2", "t\xfbr\xf5")), "text/xml; charset=ISO-8859-1", "tűrő"],
    ["in the header", latin(titled("\xcc\xe8\xf0")), 'text/xml; charset="windows-1251"', "Мир"],
    ["in a byte-order mark", Buffer.from(`\ufeff${titled("tűrő")}`, "utf16le"), undefined, "tűrő"],
    ["UTF-16 without a mark", Buffer.from(titled("tűrő"), "utf16le").swap16(), undefined, "tűrő"],
    ["UTF-8 under a wrong label", declaring("ISO-8859-1", "tűrő"), undefined, "tűrő"],
    ["UTF-8 with one cut letter", latin(titled("\xc3\xa9t\xc3\xa9\xc3")), undefined, "été\ufffd"],
  ])("%s", async (_name, bytes, type, title) => {
    expect(await titleIn(read(bytes, type))).toBe(title);
    expect(read(bytes, type).encodingGuessed).toBe(false);
  });

  test("is marked as a guess where nothing names it", async () => {
    const listing = read(latin(titled("caf\xe9")));
    expect([await titleIn(listing), listing.encodingGuessed]).toEqual(["café", true]);
  });
});

test("links are absolute, whole, and of the web", () => {
  const links = ["../c?x=1&region=2", "javascript:alert(1)"].map((link) => ({ title: "x", link }));
  expect(read(rss("Site", links).body).items.map(({ link }) => link)).toEqual([
    "https://example.com/c?x=1&region=2",
    undefined,
  ]);
});

test("JSON Feed is read, newest first", async () => {
  const items = [1, 2].map((id) => ({
    id,
    url: `/${id}`,
    title: `Day ${id}`,
    date_published: `2026-01-0${id}T00:00Z`,
  }));
  const listing = read(
    `\ufeff${JSON.stringify({ version: "https://jsonfeed.org/version/1.1", title: "Site", items })}`,
  );
  expect([await titleIn(listing), listing.items[0].link]).toEqual(["Day 2", "https://example.com/2"]);
});

test.each([" \n", titled("One").slice(0, -30)])("an empty or cut-off answer is named as such", (body) => {
  expect(() => read(body)).toThrow("empty, incomplete");
});

test("entities that expand without end stay small", () => {
  const levels = Array.from({ length: 9 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
  const bomb = titled("&e9;").replace("<rss", `<!DOCTYPE rss [<!ENTITY e0 "ha">${levels}]><rss`);
  expect(read(bomb).items[0].titleHtml.length).toBeLessThan(100);
});

test("a damaged feed is read or refused, and never crashes", async () => {
  const whole = rss("Site", [{ title: "One", link: "/1", pubDate: "1 Jan 2026", description: "<![CDATA[a]]>" }]).body;
  const property = fc.property(fc.nat(whole.length), fc.nat(30), fc.string(), (at, cut, junk) => {
    try {
      read(whole.slice(0, at) + junk + whole.slice(at + cut));
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

describe("a failing feed", () => {
  const now = Date.UTC(2026, 0);
  const after = (failures, more = {}) => ({ checkedAt: now, trouble: { since: now - hour, failures, ...more } });

  test("backs off to six hours, or as the source asks", () => {
    const wait = (health) => (computeNextPollTime(health, 15 * minute) - now) / minute;
    expect([1, 2, 3, 6, 2000].map((failures) => wait(after(failures)))).toEqual([1, 30, 60, 360, 360]);
    expect(wait(after(1, { notBefore: parseRetryAfter("7200", now) }))).toBe(120);
    expect(wait(after(1, { notBefore: parseRetryAfter("99999999", now) }))).toBe(24 * 60);
  });

  test("that flaps alerts once a day", () => {
    const outage = new UpstreamError("Site", "no-answer");
    expect(shouldAlert({ ...after(3), alertedAt: now - 2 * hour }, outage)).toBe(false);
    expect(shouldAlert({ ...after(3), alertedAt: now - 25 * hour }, outage)).toBe(true);
  });
});

test.each([
  ["github", "https://github.com/Example/App.git", "example/app"],
  ["github", "github.com/example/app.js/releases/latest", "example/app.js"],
  ["github", "git@github.com:example/app.git", "example/app"],
  ["steam", "https://store.steampowered.com/app/440/Team_Fortress_2/?l=german", "440"],
  ["apple", "MACOS", "macOS"],
])("the %s target %s is %s", (kind, typed, target) => expect(releaseSources[kind].resolve(typed).target).toBe(target));

test.each([
  ["github", "example/.."],
  ["github", "../admin"],
  ["steam", "440&key=1"],
  ["apple", "Newton"],
  ["amd", "radeon"],
])("the %s target %s is refused", (kind, typed) =>
  expect(() => releaseSources[kind].resolve(typed)).toThrow(UserError),
);

const data = process.env.CONFORMANCE_DATA;

describe.skipIf(!data)("real feeds (skipped without CONFORMANCE_DATA)", () => {
  const folder = join(data ?? "", "feeds");
  // The number of items, and the first in the file: how its title begins and its link ends.
  const readable = {
    "content-encoded.rss": [7, "THE CREATIVE FORAGER", "ce=rss----d12c403d4976--food"],
    "craigslist.rss": [25, "Bright, Spacious Beautiful Victo", ".org/eby/apa/6186664607.html"],
    "encoding.rss": [40, "Mãe de utente é a nova president", "e-da-rarissimas-9021600.html"],
    "feedburner.atom": [25, "AdWords and DFP Java client libr", "dfp-java-client-library.html"],
    "giantbomb-podcast.rss": [730, "Giant Bombcast 603: Call of Tues", "sday/2970-19653/free-podcast"],
    "guardian.rss": [55, "Trump State of the Union address", "-union-address-unity-discord"],
    "gulp-atom.atom": [10, "v3.9.0", "pjs/gulp/releases/tag/v3.9.0"],
    "heise.atom": [15, "Java-Anwendungsserver: Red Hat g", "c=rss.developer.beitrag.atom"],
    "heraldsun.rss": [2, "The First Item", "oreilly.com/example/001.html"],
    "many-links.rss": [25, "Code Health: Providing Context w", "-providing-context-with.html"],
    "reddit.rss": [24, "The water is too deep, so he imp", "s_too_deep_so_he_improvises/"],
    "rss-1.rss": [69, "Food for fungi", "/short/356/6343/1134-a?rss=1"],
    "uolNoticias.rss": [15, "Ibope: Bolsonaro perde de Haddad", "em-simulacoes-de-2-turno.htm"],
  };
  const refused = {
    "incomplete-fields.atom": "nothing to post",
    "missing-fields.atom": "nothing to post",
    "unrecognized.rss": "isn't an RSS",
  };

  test("every file is covered", () => {
    const covered = [...Object.keys(readable), ...Object.keys(refused), "LICENSE"];
    expect(readdirSync(folder).toSorted()).toEqual(covered.toSorted());
  });

  test.each(Object.entries(readable))("%s", async (name, [count, title, link]) => {
    const { items } = read(readFileSync(join(folder, name)));
    const found = await Promise.all(items.map(async (item) => [await htmlToText(item.titleHtml), item.link]));
    expect(found).toHaveLength(count);
    expect(found.some((item) => item[0].startsWith(title) && item[1].endsWith(link))).toBe(true);
    expect(found.flat().filter((text) => !text || /\ufffd|&#?\w+;|<\/\w/.test(text))).toEqual([]);
  });

  test.each(Object.keys(readable))("%s has no new items after its site moves, except the one added", async (name) => {
    const { items } = read(readFileSync(join(folder, name)));
    const move = (url) => url?.replace(/^https?:\/\/[^/]+/, "https://moved.example");
    const moved = items.map((item) => ({ ...item, id: crypto.randomUUID(), link: move(item.link) }));
    const { fresh } = await findNewItems(moved, await markAll(items.slice(1)));
    expect(fresh.map(({ link }) => link)).toEqual([moved[0].link]);
  });

  test.each(Object.keys(readable))("%s has its dates, and is refused when cut off", (name) => {
    const bytes = readFileSync(join(folder, name));
    const { items } = read(bytes);
    expect(items.filter(({ date, legacy }) => legacy.dateText && !date)).toEqual([]);
    const parsable = items.filter(({ legacy }) => /\d:\d/.test(legacy.dateText) && Date.parse(legacy.dateText));
    expect(parsable.map(({ date }) => date)).toEqual(
      parsable.map(({ legacy }) => Date.parse(legacy.dateText) - (Date.parse(legacy.dateText) % 1000)),
    );
    const lastItemEnd = Math.max(bytes.lastIndexOf("</item>"), bytes.lastIndexOf("</entry>"));
    expect(() => read(bytes.subarray(0, bytes.indexOf(">", lastItemEnd) + 1))).toThrow("incomplete");
  });

  test.each(Object.entries(refused))("%s is refused", (name, reason) => {
    expect(() => read(readFileSync(join(folder, name)))).toThrow(reason);
  });
});
