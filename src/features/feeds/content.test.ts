import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { rss } from "../../../tools/sandbox/web/formats.ts";
import { readFeed } from "./parse.ts";
import { itemView } from "./views.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/feed-${name}.xml`, import.meta.url), "utf8");
const url = "https://example.com/feed";
const read = (body) => readFeed({ bytes: Buffer.from(body), headers: new Headers(), url });
const embedFor = async (body) => (await itemView({ title: "Blog", target: url }, read(body).items[0])).embeds[0];

const namespaces = `xmlns:media="http://search.yahoo.com/mrss/" xmlns:atom="http://www.w3.org/2005/Atom"
  xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd" xmlns:content="http://purl.org/rss/1.0/modules/content/"`;
const rssItem = (item, channel = "") =>
  `<rss version="2.0" ${namespaces}><channel><title>Blog</title>${channel}<item><title>Post</title>${item}</item></channel></rss>`;
const atomEntry = (entry) =>
  `<feed xmlns="http://www.w3.org/2005/Atom"><title>Blog</title><entry><title>Post</title>${entry}</entry></feed>`;
const described = (html) => rssItem(`<description><![CDATA[${html}]]></description>`);

describe("the image is found", () => {
  test.each([
    ["in the full content", fixture("image-in-content")],
    ["inside a video", fixture("image-inside-media-content")],
    ["on a podcast episode", fixture("image-podcast")],
    ["in a media group", fixture("video-description")],
    ["on the podcast itself", rssItem("", '<itunes:image href="/a.jpg"/>')],
    [
      "in media with no type",
      rssItem('<media:content url="/small.jpg" width="140"/><media:content url="/a.jpg" width="460"/>'),
    ],
    [
      "as the widest thumbnail",
      rssItem('<media:thumbnail url="/s.jpg" width="60"/><media:thumbnail url="/a.jpg" width="600"/>'),
    ],
    [
      "beside a media group",
      rssItem('<media:group><media:content url="/v.mp4"/></media:group><media:thumbnail url="/a.jpg"/>'),
    ],
    ["in an enclosure with no type", rssItem('<enclosure url="/a.jpg"/>')],
    ["in an Atom enclosure", atomEntry('<link rel="enclosure" type="image/jpeg" href="/a.jpg"/>')],
    [
      "in Atom content behind a summary",
      atomEntry('<summary>Hi</summary><content type="html">&lt;img src="/a.jpg"></content>'),
    ],
    [
      "in XHTML content",
      atomEntry('<content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><img src="/a.jpg"/></div></content>'),
    ],
    ["when it loads lazily", described('<img src="data:image/gif;base64,R0lG" data-src="/a.jpg">')],
    [
      "after an emoji and a pixel",
      described('<img class="wp-smiley" src="/e.png"><img height="1" src="/p.gif"><img src="/a.jpg">'),
    ],
    [
      "after the author's avatar",
      rssItem('<media:content medium="image" url="https://1.gravatar.com/avatar/1"/><media:thumbnail url="/a.jpg"/>'),
    ],
  ])("%s", async (_name, xml) => expect((await embedFor(xml)).image).toEqual({ url: "https://example.com/a.jpg" }));

  test("relative to xml:base", async () => {
    expect((await embedFor(fixture("image-xml-base"))).image.url).toBe("https://example.com/p/trip/a.jpg");
  });
});

test.each([
  ["dc:description", fixture("dc-description"), "What it is about."],
  ["media:description", fixture("video-description"), "What the video is about."],
  ["the summary, not the full content", fixture("image-in-content"), "A short summary."],
  ["itunes:summary", rssItem("<itunes:summary>One\nTwo</itunes:summary>"), "One\nTwo"],
  ["atom:summary in RSS", rssItem("<atom:summary>Hello</atom:summary>"), "Hello"],
  [
    "the content, if the summary is only an image",
    rssItem("<description>&lt;img src='/a.jpg'></description><content:encoded>Hello</content:encoded>"),
    "Hello",
  ],
  ["what a reader sees", described('<p style="display: none">Hidden</p><p>Hello</p>'), "Hello"],
  ["Windows punctuation that was read as Latin-1", fixture("c1-apostrophe"), "don’t"],
  ["UTF-8 that was read as Latin-1", described("don\u00e2\u0080\u0099t \u0007stop"), "don’t stop"],
])("the text comes from %s", async (_name, xml, text) => expect((await embedFor(xml)).description).toBe(text));

test.each([
  ["atom:link in RSS", rssItem('<atom:link href="/p/1"/>')],
  ["xml:base in RSS", rssItem("<link>1</link>").replace("<rss ", '<rss xml:base="https://example.com/p/" ')],
  [
    "the web page among several",
    atomEntry('<link type="application/pdf" href="/1.pdf"/><link type="text/html" href="/p/1"/>'),
  ],
  ["an Atom enclosure", atomEntry('<link rel="enclosure" type="audio/mpeg" href="/p/1"/>')],
])("the link comes from %s", async (_name, xml) => expect((await embedFor(xml)).url).toBe("https://example.com/p/1"));

describe("the date", () => {
  const dateIn = async (text, channel) => (await embedFor(rssItem(`<pubDate>${text}</pubDate>`, channel))).timestamp;

  test.each([
    "05.10.2026 14:00",
    "5.10.26, 16:00 Uhr MESZ",
    "Mon, 05 Oct 2026 16:00:00 CEST",
    "Mon, 05 Oct 2026 15:00:00 BST",
    "Mon, 05 Oct 26 10:00:00 EDT",
    "Mon, 05 Oct 2026 19:30:00 +0530",
    "Mon Oct 05 2026 16:00:00 GMT+0200 (Central European Summer Time)",
    "Mo, 05 Okt 2026 16:00:00 +0200",
    "Seg, 05 Out 2026 11:00:00 -0300",
    "mar, 05 ott 2026 14:00:00 GMT",
    "5 de octubre de 2026 14:00",
    "October 5th, 2026 2:00 PM",
    "2026-10-05T16:00:00.000+02:00",
    "2026-10-05 23:00:00 JST",
    "2026/10/05 14:00",
    "1791208800",
  ])("%s is read", async (text) => expect(await dateIn(text)).toBe("2026-10-05T14:00:00.000Z"));

  test("with slashes follows the numbers or the feed's language, and is otherwise left out", async () => {
    expect(await dateIn("25/10/2026")).toMatch("2026-10-25");
    expect(await dateIn("10/25/2026")).toMatch("2026-10-25");
    expect(await dateIn("05/10/2026", "<language>fr</language>")).toMatch("2026-10-05");
    expect(await dateIn("05/10/2026", "<language>en-us</language>")).toMatch("2026-05-10");
    expect(await dateIn("05/10/2026")).toBeUndefined();
  });

  test.each(["Episode 5", "31.02.2026", "Mon, 05 Oct 2026 14:00:00 IST", "0001-01-01T00:00:00Z"])(
    "%s is left out",
    async (text) => expect(await dateIn(text)).toBeUndefined(),
  );
});

describe("a feed that is cut off", () => {
  const rdf = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/">
    <channel><title>Blog</title></channel><item><title>Post</title></item>`;
  test.each([
    ["before its items", fixture("cut-off")],
    ["between its items", fixture("whole").replace(/<item><title>Post 1.*/s, "")],
    ["after an entry", atomEntry("").replace("</feed>", "")],
    ["after quoting a closing tag", described("</channel></rss>").replace(/<\/channel><\/rss>$/, "")],
    ["in RDF", rdf],
    ["in JSON", '{"version":"https://jsonfeed.org/version/1.1","items":[{"id":"1"},'],
    ["after its first line", '<?xml version="1.0"?>\n'],
  ])("%s is refused", (_name, body) => expect(() => read(body)).toThrow("incomplete"));

  test("is not confused with one that has text around it", () => {
    const { body } = rss("Blog", [{ title: "Post" }]);
    expect(read(`${body}\n<!-- cached -->\n<script>track()</script>`).items).toHaveLength(1);
    expect(read(`<br /><b>Warning</b>: deprecated<br />\n${body}`).items).toHaveLength(1);
  });
});
