import { json, rss } from "./formats.ts";
import type { WebServer } from "./server.ts";

export const RELEASE_PATHS = {
  github: "/github/example/app/releases.atom",
  steam: "/steam/ISteamNews/GetNewsForApp/v2/",
  apple: "/apple/releases.rss",
  nvidia: "/nvidia/AjaxDriverService.php",
  amd: "/amd/amdversions.xml",
  intel: "/intel/arc-graphics.html",
};

/** Serves every release source in its own format, with made-up releases from 1 to `newest`. Returns the variables. */
export function serveReleases({ url, serve }: WebServer, newest: number): Record<string, string> {
  const numbers = Array.from({ length: newest }, (_, index) => newest - index);
  const getReleaseDate = (n: number): Date => new Date(Date.UTC(2026, 0, n));

  const entries = numbers.map(
    (
      n,
    ) => `<entry><id>tag:github.com,2008:Repository/1/v1.${n}.0</id><updated>${getReleaseDate(n).toISOString()}</updated>
      <link rel="alternate" type="text/html" href="https://github.com/example/app/releases/tag/v1.${n}.0"/>
      <title>v1.${n}.0</title><content type="html">&lt;ul&gt;&lt;li&gt;Starts faster&lt;/li&gt;&lt;/ul&gt;</content></entry>`,
  );
  serve(RELEASE_PATHS.github, {
    body: `<feed xmlns="http://www.w3.org/2005/Atom"><title>Release notes from app</title>${entries.join("")}</feed>`,
  });

  const newsitems = numbers.map((n) => ({
    gid: String(n),
    title: `Patch ${n}`,
    url: `https://steamstore-a.akamaihd.net/news/externalpost/steam_community_announcements/${n}`,
    contents: "{STEAM_CLAN_IMAGE}/1/banner.png [b]Fixed[/b] a crash",
    date: getReleaseDate(n).getTime() / 1000,
    feedname: "steam_community_announcements",
  }));
  serve(RELEASE_PATHS.steam, ({ searchParams }) =>
    searchParams.get("appid") === "440" ? json({ appnews: { appid: 440, newsitems } }) : { status: 403, body: "{}" },
  );

  const systems = numbers.flatMap((n) =>
    ["iOS", "macOS"].map((name) => ({
      title: `${name} 27.${n} (24A${n})`,
      link: `https://developer.apple.com/news/releases/?id=${n}${name}`,
      pubDate: getReleaseDate(n).toUTCString(),
    })),
  );

  const downloads = numbers.map((n) => ({
    downloadInfo: {
      Version: `${600 + n}.10`,
      NameLocalized: "GeForce%20Game%20Ready%20Driver",
      DetailsURL: `https://www.nvidia.com/en-us/drivers/details/${n}/`,
      ReleaseNotes: encodeURIComponent("<b>Fixed Gaming Bugs</b><ul><li>Less flicker</li></ul>"),
    },
  }));

  const drivers = numbers.flatMap((n) =>
    ["", " for RDNA1 and RDNA2"].map(
      (cards) => `<driver version="26.${n}.1${cards}" operating-system="Windows"><whql>WHQL</whql>
        <download-url>https://www.amd.com/en/resources/support-articles/release-notes/RN-RAD-WIN-26-${n}-1.html</download-url>
        <release-date>${getReleaseDate(n).toISOString().slice(0, 10)}</release-date></driver>`,
    ),
  );

  // The real table has one entry like this, with no version number.
  drivers.push('<driver version="Preview Driver May 2022" operating-system="Windows"><whql>Optional</whql></driver>');

  return {
    GITHUB_WEB_BASE: `${url}/github`,
    STEAM_API_BASE: `${url}/steam`,
    APPLE_RELEASES_URL: serve(RELEASE_PATHS.apple, rss("Releases - Apple Developer", systems)),
    NVIDIA_DRIVERS_URL: serve(RELEASE_PATHS.nvidia, ({ searchParams }) =>
      searchParams.get("func") === "DriverManualLookup" ? json({ IDS: downloads }) : { status: 400 },
    ),
    AMD_DRIVERS_URL: serve(RELEASE_PATHS.amd, { body: `<amd_drivers>${drivers.join("")}</amd_drivers>` }),
    INTEL_DRIVERS_URL: serve(RELEASE_PATHS.intel, {
      body: `<!DOCTYPE html><meta name="DownloadVersion" content="32.0.101.${9000 + newest} WHQL Certified"/>`,
    }),
  };
}
