import { hashText } from "edgewise/text";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rss } from "../../../tools/sandbox/web/formats.ts";
import { findNewItems, markAll } from "./new-items.ts";
import { readFeed } from "./parse.ts";

/** Subscribes to the first listing, polls the others, and returns the titles that would be posted. */
async function postedFrom([first, ...polls], marks) {
  let seen = marks ?? (await markAll(first));
  const posted = [];
  for (const items of polls) {
    const { fresh, marks: known } = await findNewItems(items, seen);
    posted.push(...fresh.map(({ titleHtml }) => titleHtml));
    seen = [...fresh.map(({ mark }) => mark), ...known];
  }
  return posted;
}

const link = (n, site = "http://example.com") => `${site}/posts/${n}`;
const random = () => crypto.randomUUID();

describe.each([1, 3])("a feed that lists %i at a time posts only its new items", (size) => {
  // Each case describes item `n` at poll number `poll`.
  const moved = (to) => (n, poll) => {
    const url = poll === 0 ? link(n) : to(n, poll);
    return { id: url, link: url };
  };
  test.each([
    ["after a move to https", moved((n) => link(n, "https://example.com"))],
    ["after www is added", moved((n) => link(n, "http://www.example.com"))],
    ["after a trailing slash is added", moved((n) => `${link(n)}/`)],
    ["with tracking parameters", moved((n, poll) => `${link(n)}?utm_campaign=${poll}#xtor=RSS-${poll}`)],
    ["after a move to another domain", moved((n) => link(n, "https://example.org"))],
    [
      "after every link has changed",
      (n, poll) => ({ ...moved((n) => `https://example.org/?p=${n}`)(n, poll), date: n }),
    ],
    ["with IDs that change on every fetch", (n) => ({ id: random(), link: link(n) })],
    ["with IDs and dates that change on every fetch", (n, poll) => ({ id: random(), link: link(n), date: poll })],
    ["with links that change on every fetch", (n) => ({ id: `${n}`, link: `${link(n)}?token=${random()}` })],
    ["with one ID for all items", (n) => ({ id: "blog", link: link(n), date: n })],
    ["with one link for all items", (n) => ({ id: `${n}`, link: link(0) })],
    ["with IDs that count from the top", (n, _poll, place) => ({ id: `${place}`, link: link(n), date: n })],
    ["with only titles and changing dates", (_n, poll) => ({ date: poll })],
  ])("%s", async (_name, describeItem) => {
    const polls = [5, 5, 6, 6, 7].map((newest, poll) =>
      Array.from({ length: size }, (_, place) => ({
        titleHtml: `Post ${newest - place}`,
        ...describeItem(newest - place, poll, place),
      })),
    );
    expect(await postedFrom(polls)).toEqual(["Post 6", "Post 7"]);
  });
});

const other = { id: "other", link: link(0), titleHtml: "Other" };
const many = (from, to, more = () => ({})) =>
  Array.from({ length: to - from + 1 }, (_, index) => to - index).map((n) => ({
    link: link(n),
    titleHtml: `Post ${n}`,
    ...more(n),
  }));

test.each([
  ["an edit, by its ID", [{ id: "1", titleHtml: "Tpyo" }], [{ id: "1", titleHtml: "Typo", date: 5 }]],
  ["an edit, by its link", [{ link: "/1", titleHtml: "Tpyo" }], [{ link: "/1", titleHtml: "Typo" }]],
  [
    "a rewrite with a new link and date",
    [{ id: "1", link: "/a", titleHtml: "A", date: 1 }, other],
    [{ id: "1", link: "/b", titleHtml: "B", date: 2 }, other],
  ],
  ["a renumbered item", [{ id: "old", link: "/1", date: 5 }], [{ id: "new", link: "/1", date: 5 }]],
  [
    "an edit while IDs change",
    many(1, 3, () => ({ id: random() })),
    many(1, 3, (n) => ({ id: random(), titleHtml: `Edited ${n}` })),
  ],
  [
    "a second version under one ID",
    [{ id: "1", link: "/a", titleHtml: "A" }, other],
    [{ id: "1", link: "/b", titleHtml: "A" }, { id: "1", link: "/a", titleHtml: "A" }, other],
  ],
  ["an undated feed with all new links", many(1, 3), many(1, 3, (n) => ({ link: `/?p=${n}` }))],
  ["the archive of a feed that got longer", many(11, 20, (date) => ({ date })), many(1, 20, (date) => ({ date }))],
])("%s is not new", async (_name, before, after) => expect(await postedFrom([before, after])).toEqual([]));

test.each([
  [
    "another title at a shared link",
    [{ link: "/status", titleHtml: "Down" }],
    [
      { link: "/status", titleHtml: "New" },
      { link: "/status", titleHtml: "Down" },
    ],
  ],
  ["a recurring title", [{ link: "/1", titleHtml: "New" }, other], [{ link: "/2", titleHtml: "New" }, other]],
  [
    "a repeated notice with its own ID",
    [{ id: "1", link: "/s", titleHtml: "New", date: 1 }, other],
    [{ id: "2", link: "/s", titleHtml: "New", date: 2 }, other],
  ],
  [
    "another fragment of a changelog",
    [{ link: `${link(1)}#v1`, titleHtml: "Old" }],
    [{ link: `${link(1)}#v2`, titleHtml: "New" }],
  ],
  [
    "a backdated post",
    many(11, 20, (date) => ({ date })),
    [...many(11, 20, (date) => ({ date })), { titleHtml: "New", date: 1 }],
  ],
])("%s is new", async (_name, before, after) => expect(await postedFrom([before, after])).toEqual(["New"]));

test("a long feed that is empty for one poll is remembered whole", async () => {
  expect(await postedFrom([many(1, 1100), [], many(1, 1101)])).toEqual(["Post 1101"]);
});

test("each item is found once, however the list is shuffled, cut or repeated", async () => {
  const ids = fc.constantFrom(
    () => undefined,
    String,
    random,
    () => "shared",
  );
  const property = fc.asyncProperty(fc.array(fc.array(fc.nat(20))), ids, async (polls, toId) => {
    const listings = polls.map((ns) => ns.map((n) => ({ id: toId(n), link: link(n), titleHtml: `${n}`, date: 1 })));
    expect(await postedFrom([[], ...listings])).toEqual([...new Set(polls.flat())].map(String));
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

describe("the marks that version 0.1 stored", () => {
  const read = (entries) =>
    readFeed({ bytes: Buffer.from(rss("Blog", entries).body), headers: new Headers(), url: "https://example.com" })
      .items;
  const storedFor = ({ guid, link, title, pubDate }) =>
    [[guid ?? link], [link, title, Date.parse(pubDate)]].map((name) => hashText(JSON.stringify(name)));

  test.each([
    ["IDs", (n) => ({ guid: `post-${n}` })],
    ["no IDs", () => ({})],
    ["one ID for all items", () => ({ guid: "blog" })],
    ["changing IDs and dates that were misread", (n) => ({ guid: random(), pubDate: `0${n}.10.2026 14:00` })],
    [
      "a move to https at the same time",
      (n, poll) => ({ link: link(n, poll === 0 ? undefined : "https://example.com") }),
    ],
  ])("still count in a feed with %s", async (_name, more) => {
    const entries = (poll, ns) => ns.map((n) => ({ title: `Post ${n}`, link: link(n), ...more(n, poll) }));
    const marks = await Promise.all(entries(0, [3, 2, 1]).flatMap(storedFor));
    const polls = [[], [3, 2], [4, 3, 2, 1]].map((ns, poll) => read(entries(poll, ns)));
    expect(await postedFrom(polls, marks)).toEqual(["Post 4"]);
  });
});
