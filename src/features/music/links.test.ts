import * as fc from "fast-check";
import { expect, test } from "vitest";
import { assertNoDrm, isPlaylistLink, parseQuery, parseStartTime } from "./links.ts";

const link = "https://youtu.be/a_b-?t=5";

test.for([
  link,
  ` <${link}> `,
  `||${link}||`,
  `||<${link}>||`,
  `\`${link}\``,
  `"${link}"`,
  `**${link}**`,
  `[a song](${link})`,
  `[${link}](<${link}>)`,
  `Listen to A Song by Someone on #SoundCloud\n${link}`,
  `${link} please`,
  `this one (${link}).`,
  "youtu.be/a_b-?t=5",
  "<youtu.be/a_b-?t=5>",
])("the link is found in %j", (typed) => {
  expect(parseQuery(typed)).toBe(link);
});

test.for([
  "AC/DC",
  "will.i.am",
  '"Heroes"',
  "Song 2 (live)",
  "https://music.example/Song_(live)",
  "https://a.example/b|c!",
])("%j stays as it is", (typed) => {
  expect(parseQuery(typed)).toBe(typed);
});

test.for([
  ["Spotify", "https://open.spotify.com/intl-de/track/abc?si=1"],
  ["Spotify", "https://spotify.link/abc"],
  ["Spotify", "spotify:track:abc"],
  ["Apple Music", "https://music.apple.com/us/album/a/1?i=2"],
  ["Deezer", "https://www.deezer.com/en/track/1"],
  ["Deezer", "https://link.deezer.com/s/abc"],
  ["Tidal", "https://listen.tidal.com/track/1"],
  ["Amazon Music", "https://music.amazon.co.uk/albums/B0"],
])("%s is named for %s", ([service, query]) => {
  expect(() => assertNoDrm(query)).toThrow(expect.objectContaining({ values: { service } }));
});

test.for([
  "spotify: the playlist",
  "tidal wave",
  "https://podcasts.apple.com/us/podcast/a/id1",
  "https://nottidal.com/a",
  "https://music.example/open.spotify.com",
])("%s is not taken for a DRM service", (query) => {
  expect(() => assertNoDrm(query)).not.toThrow();
});

test.for([
  ["?t=95", 95_000],
  ["?v=a&t=95s&list=b", 95_000],
  ["?v=a?t=95", 95_000],
  ["?t=1m35s", 95_000],
  ["?t=1m35", 95_000],
  ["?t=01h02m03s", 3_723_000],
  ["?start=95&end=100", 95_000],
  ["?time_continue=95", 95_000],
  ["#t=95.5,120", 95_500],
  ["?si=a#t=1%3A35", 95_000],
  ["#t=1:02:03", 3_723_000],
  ["?t=0", undefined],
  ["?t=-5", undefined],
  ["?t=95xYz&s=19", undefined],
  ["?format=95&start_radio=1", undefined],
])("a link ending in %s starts at %s", ([ending, startMs]) => {
  expect(parseStartTime(`https://music.example/a${ending}`)).toBe(startMs);
});

test("a search has no timestamp, and a track in a playlist is not the playlist", () => {
  expect(parseStartTime("what is #t=95")).toBeUndefined();
  const paths = ["playlist?list=a", "someone/sets/a", "album/a", "watch?v=a&list=b", "someone/a?in=someone/sets/b"];
  expect(paths.map((path) => isPlaylistLink(`https://music.example/${path}`))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

test("a timestamp means the same in every notation", () => {
  const property = fc.property(fc.integer({ min: 1, max: 99_999 }), (total) => {
    const [h, m, s] = [Math.floor(total / 3600), Math.floor(total / 60) % 60, total % 60];
    for (const time of [total, `${total}s`, `${h}h${m}m${s}s`, `${h}:${m}:${s}`]) {
      expect(parseStartTime(parseQuery(`try <https://music.example/a?t=${time}>!`))).toBe(total * 1000);
    }
  });
  fc.assert(property, { seed: 5 });
});
