import type { Awaitable } from "edgewise";
import type { ExternalResponse } from "edgewise/http";
import { findHtmlTags, resolveWebUrl } from "edgewise/text";
import { DomUtils, parseDocument } from "htmlparser2";
import * as z from "zod";
import { assertComplete } from "./completeness.ts";
import { parseDate } from "./dates.ts";
import { type Listing, textToHtml, toBodies } from "./item.ts";
import { readFeed } from "./parse.ts";
import type { ReleaseKind } from "./sources.ts";

type ReleaseParser = (response: ExternalResponse, target: string) => Awaitable<Listing>;

/** Each parser throws if the response's format has changed, which would otherwise look like "nothing new". */
export const releaseParsers: Readonly<Record<ReleaseKind, ReleaseParser>> = {
  github: readGitHub,
  steam: readSteam,
  apple: readApple,
  nvidia: readNvidia,
  amd: readAmd,
  intel: readIntel,
};

function readGitHub(response: ExternalResponse): Listing {
  // An entry's image is only its author's avatar.
  return { items: readFeed(response).items.map((item) => ({ ...item, image: undefined })) };
}

function readApple(response: ExternalResponse, product: string): Listing {
  const { items } = readFeed(response);
  if (!items.some(({ titleHtml }) => /^(\w+OS|Xcode)\s\d/.test(titleHtml ?? ""))) throw new Error("No releases");
  return { items: items.filter(({ titleHtml }) => product === "" || titleHtml?.split(/\s/)[0] === product) };
}

const steamNews = z.object({
  appnews: z.object({
    newsitems: z.array(
      z.object({ gid: z.string(), title: z.string(), url: z.string(), contents: z.string(), date: z.int().max(3e10) }),
    ),
  }),
});
const steamBlock = /\[\/?(?:[p*]|h\d|o?list|hr|quote|code|table|tr)(?:[= ][^\]]*)?\]/g;
const steamInline =
  /\[\/?(?:[biuc]|url|img|t[dh]|strike|spoiler|noparse|video|previewyoutube|dynamiclink|carousel|expand)(?:[= ][^\]]*)?\]/g;

function readSteam(response: ExternalResponse): Listing {
  assertComplete(response.text().trim());
  const items = response.json(steamNews).appnews.newsitems.map(({ gid, title, url, contents, date }) => ({
    id: gid,
    link: resolveWebUrl(url),
    titleHtml: textToHtml(title),
    bodies: toBodies(stripSteamMarkup(contents)),
    date: date * 1000,
  }));
  return { items };
}

function stripSteamMarkup(text: string): string {
  return text
    .replace(/\[img\][^[]*/g, "")
    .replace(steamBlock, "<br>")
    .replace(steamInline, "")
    .replace(/\{STEAM_CLAN\w*_IMAGE\}[^\s<]*/g, "");
}

const percentEncoded = z.string().transform((text) => decodeURIComponent(text));
const nvidiaDriver = z.object({
  Version: z.string().regex(/^\d+\.\d+$/),
  NameLocalized: percentEncoded.catch("GeForce driver"),
  DetailsURL: z.string().optional(),
  ReleaseNotes: percentEncoded.optional(),
});
const nvidiaDrivers = z.object({ IDS: z.array(z.object({ downloadInfo: nvidiaDriver })).min(1) });

function readNvidia(response: ExternalResponse): Listing {
  assertComplete(response.text().trim());
  const items = response.json(nvidiaDrivers).IDS.map(({ downloadInfo: driver }) => ({
    id: driver.Version,
    link: resolveWebUrl(driver.DetailsURL),
    titleHtml: textToHtml(`${driver.NameLocalized} ${driver.Version}`),
    bodies: toBodies(driver.ReleaseNotes),
  }));
  return { items };
}

function readAmd(response: ExternalResponse): Listing {
  assertComplete(response.text().trim(), /amd_drivers/);
  const drivers = DomUtils.getElementsByTagName("driver", parseDocument(response.text(), { xmlMode: true }));
  const items = drivers.map((driver) => {
    const detail = (name: string): string => DomUtils.textContent(DomUtils.getElementsByTagName(name, driver)).trim();
    // A release is listed again for each family of cards, as in "26.3.1 for RDNA1 and RDNA2".
    const version = driver.attribs.version?.replace(/ for .*/, "");
    if (!version) throw new Error("No driver version");
    return {
      id: version,
      link: resolveWebUrl(detail("download-url")),
      titleHtml: `AMD Software: Adrenalin Edition ${version}`,
      bodies: toBodies(textToHtml(detail("whql"))),
      date: parseDate(detail("release-date")),
    };
  });
  if (items.length === 0) throw new Error("No drivers");
  return { items };
}

async function readIntel(response: ExternalResponse): Promise<Listing> {
  const tags = await findHtmlTags(response.text(), "meta");
  const label = tags.find(({ name }) => name === "DownloadVersion")?.content;
  const version = /^\d+(\.\d+){3}/.exec(label ?? "")?.[0];
  if (!version) throw new Error("No driver version");
  return { items: [{ id: version, link: response.url, titleHtml: `Intel Arc Graphics Driver ${version}` }] };
}
