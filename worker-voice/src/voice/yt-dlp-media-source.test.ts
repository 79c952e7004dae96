import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { installFakePrograms } from "../../../test/support/fake-programs.ts";
import { createLog } from "../log.ts";
import { diagnoseFailure } from "./diagnose.ts";
import { parseEntries } from "./entries.ts";
import { ProcessRunner } from "./process-runner.ts";
import { buildTarget, openMediaSource } from "./yt-dlp-media-source.ts";

const FOUND = JSON.stringify({ webpage_url: "https://music.example/a", url: "https://cdn.example/a", duration: 61.5 });
const NO_IMPERSONATION = "WARNING: The extractor is attempting impersonation, but no impersonate target is available.";
const REFUSED = "echo 'HTTP error 403 Forbidden' >&2; exit 1";
const OPEN_OPTIONS = { url: "https://music.example/a", startMs: 0, volume: 100 };
const lookup = (query) => ({ query, playlist: false, limit: 1 });

function ytDlp(version, body = `echo '${FOUND}'`) {
  return {
    ffmpeg: "",
    "yt-dlp": `[ "$1" = --version ] && echo ${version} && exit\nprintf '%s\\n' "$@" >args\n${body}`,
  };
}

async function openSource(settings = {}, onOutdated = undefined) {
  const media = await openMediaSource({ MUSIC_SEARCH: "ytsearch:", ...settings }, createLog("error"), onOutdated);
  onTestFinished(() => media.close());
  return media;
}

test.for([
  ["--exec=touch x", "ytsearch:--exec=touch x"],
  ["file:///etc/hostname", "ytsearch:file:///etc/hostname"],
  ["./song.mp3", "ytsearch:./song.mp3"],
  ["AC/DC", "ytsearch:AC/DC"],
  [" <HTTPS://Music.example/a#__youtubedl_smuggle=x> ", "https://music.example/a"],
  ["youtu.be/abc?list=RDabc", "https://youtu.be/abc?list=RDabc"],
])("%s is looked up as %s", ([query, target]) => {
  expect(buildTarget(query, "ytsearch:")).toBe(target);
});

test.for([
  ["2023.03.04", { "--js-runtimes": false, "--use-extractors": true }],
  ["2025.01.15", { "--js-runtimes": false, "--use-extractors": false }],
  ["2026.08.19", { "--js-runtimes": true, "--use-extractors": false }],
])("yt-dlp %s gets the options it knows, and one video of a Mix", async ([version, options]) => {
  const { lines } = await installFakePrograms(ytDlp(version));
  const { tracks } = await (await openSource()).lookUp(lookup("youtu.be/abc?list=RDabc"));
  expect(tracks).toEqual([{ url: "https://music.example/a", title: null, durationMs: 61_500, artwork: null }]);
  const args = await lines("args");
  expect(args.join(" ")).toMatch(/--playlist-items 1:1 --no-playlist .*-- https:\/\/youtu.be\/abc\?list=RDabc$/);
  for (const [option, isGiven] of Object.entries(options)) expect(args.includes(option)).toBe(isGiven);
});

test("stale cookies are left out of a second try", async () => {
  const body = `case "$*" in *--cookies*) echo 'ERROR: The page needs to be reloaded.' >&2; exit 1;; esac; echo '${FOUND}'`;
  const { directory } = await installFakePrograms({ ...ytDlp("2026.08.19", body), "cookies.txt": "" });
  const media = await openSource({ YTDLP_COOKIES: join(directory, "cookies.txt") });
  expect(await media.lookUp(lookup("song"))).toMatchObject({ staleCookies: true, tracks: [{ durationMs: 61_500 }] });
});

test("a stream is not asked for before the site allows it, nor awaited for long", async () => {
  const foundFor = (at) => `echo '${JSON.stringify({ ...JSON.parse(FOUND), available_at: at / 1000 })}'`;
  const open = async () =>
    (await openSource()).open(
      { url: "https://music.example/a", startMs: 1, volume: 100 },
      new AbortController().signal,
    );
  const soon = Date.now() + 300;
  await installFakePrograms(ytDlp("2026.08.19", foundFor(soon)));
  await open();
  // A timer may fire a little early.
  expect(Date.now()).toBeGreaterThan(soon - 5);

  await installFakePrograms(ytDlp("2026.08.19", foundFor(soon + 3_600_000)));
  await expect(open()).rejects.toMatchObject({ problem: "timeout" });
});

test.for([
  ["no-ffmpeg", { "yt-dlp": "" }],
  ["no-yt-dlp", { ffmpeg: "" }],
  ["no-results", ytDlp("2026.08.19", "")],
])("it says %s", async ([problem, scripts]) => {
  await installFakePrograms(scripts);
  await expect((await openSource()).lookUp(lookup("song"))).rejects.toMatchObject({ problem });
});

test("a program that hangs is killed with its children, and sees none of our variables", async () => {
  for (const name of ["NODE_CHANNEL_FD", "DISCORD_TOKEN", "no_proxy"]) vi.stubEnv(name, "ours");
  const { lines } = await installFakePrograms({
    "yt-dlp": "export -p >env\n/bin/sleep 60 &\necho started >mark\nwait",
  });
  const runner = new ProcessRunner("http://proxy.example");
  onTestFinished(runner.close);
  const deadline = new AbortController();
  const { exit } = runner.start("yt-dlp", [], deadline.signal);
  await expect.poll(() => lines("mark")).toEqual(["started"]);
  deadline.abort();
  // This comes only once the grandchild has let go of the pipe too.
  expect(await exit).toMatchObject({ ok: false });
  expect((await lines("env")).join()).toMatch(/https_proxy=.http:\/\/proxy.example/);
  expect((await lines("env")).join()).not.toMatch(/=.ours/);
  await expect(runner.run("yt-dlp", [], AbortSignal.timeout(50))).rejects.toMatchObject({ problem: "timeout" });
});

test.for([
  ["bot-check", "WARNING: nsig extraction failed\nERROR: [youtube] a: Sign in to confirm you’re not a bot."],
  ["age-gate", "ERROR: [youtube] a: Sign in to confirm your age."],
  ["outdated", "ERROR: [youtube] a: Unable to extract uploader id; Confirm you are on the latest version"],
  ["outdated", "ERROR: [youtube] a: Requested format is not available."],
  ["unavailable", "ERROR: [youtube] a: Video unavailable"],
  ["unavailable", "ERROR: [generic] Unable to download webpage: HTTP Error 403: Forbidden"],
  ["drm", "ERROR: [DRM] The requested site is known to use DRM protection. It will NOT be supported."],
  ["drm", "ERROR: [soundcloud] 1: This video is DRM protected and Requested format is not available"],
  ["outdated", "WARNING: Some formats are DRM protected.\nERROR: [youtube] a: Requested format is not available."],
  ["no-impersonation", `${NO_IMPERSONATION}\nERROR: [Bandcamp] a: Unable to extract tralbum data`],
  ["unavailable", `${NO_IMPERSONATION}\nERROR: [Bandcamp] a: Unable to download webpage: HTTP Error 404: Not Found`],
  ["private-address", "ERROR: Unable to download webpage: curl: (56) CONNECT tunnel failed, response 403"],
  ["unreachable", "ERROR: Unable to download webpage: HTTP Error 503: Service Unavailable; use the latest version"],
])("%s is the cause of %j", ([problem, stderr]) => {
  expect(diagnoseFailure(stderr).problem).toBe(problem);
});

test("a playlist's entries must be web addresses", () => {
  const lines = ["file:///etc/hostname", "--version", "https://music.example/b"].map((url) =>
    JSON.stringify({ _type: "url", url, title: 5, thumbnail: "javascript:1" }),
  );
  expect(parseEntries(["not json", ...lines].join("\n"))).toEqual([
    { track: { url: "https://music.example/b", title: null, durationMs: null, artwork: null } },
  ]);
});

test.for([
  ["outdated", "an extracted stream", {}, REFUSED, 1],
  ["unavailable", "a direct link", { direct: true }, REFUSED, 0],
  ["private-address", "a private address", {}, "echo 'HTTP error 403 Private address' >&2; exit 1", 0],
])("%s is the cause of a 403 on %s", async ([problem, , fields, ffmpeg, updates]) => {
  const found = JSON.stringify({ ...JSON.parse(FOUND), ...fields });
  await installFakePrograms({
    ...ytDlp("2026.08.19", `echo '${found}'`),
    ffmpeg: `[ "$1" = -version ] && exit\n${ffmpeg}`,
  });
  const onOutdated = vi.fn();
  const media = await openSource({}, onOutdated);
  await expect(media.open(OPEN_OPTIONS, new AbortController().signal)).rejects.toMatchObject({ problem });
  expect(onOutdated).toHaveBeenCalledTimes(updates);
});

test("a 403 on a stream URL that has only expired asks for no update", async () => {
  await installFakePrograms({
    ...ytDlp("2026.08.19"),
    ffmpeg: `[ "$1" = -version ] || [ -f refused ] && exit\n: >refused; ${REFUSED}`,
  });
  const onOutdated = vi.fn();
  const media = await openSource({}, onOutdated);
  await media.lookUp(lookup(OPEN_OPTIONS.url));
  await media.open({ ...OPEN_OPTIONS, startMs: 1 }, new AbortController().signal);
  expect(onOutdated).not.toHaveBeenCalled();
});

test("a lookup that shows yt-dlp to be outdated asks for an update", async () => {
  await installFakePrograms(ytDlp("2026.08.19", "echo 'ERROR: Unable to extract player' >&2; exit 1"));
  const onOutdated = vi.fn();
  await expect((await openSource({}, onOutdated)).lookUp(lookup("song"))).rejects.toMatchObject({
    problem: "outdated",
  });
  expect(onOutdated).toHaveBeenCalledOnce();
});

test("a lookup that crashes because an update replaced yt-dlp is retried", async () => {
  const crash = "echo 'zlib.error: Error -3 while decompressing data: incorrect header check' >&2; exit 1";
  await installFakePrograms(ytDlp("2026.08.19", `[ -f crashed ] || { : >crashed; ${crash}; }; echo '${FOUND}'`));
  expect((await (await openSource()).lookUp(lookup("song"))).tracks).toHaveLength(1);
});

test.for(["a timeout", "shutdown"])("what yt-dlp unpacked is removed when %s kills it", async (cause) => {
  const script = '/bin/mkdir "$TMPDIR/_MEI$$"; echo "$TMPDIR/_MEI$$" >unpacked; /bin/sleep 60';
  const { lines } = await installFakePrograms({ "yt-dlp": script });
  const runner = new ProcessRunner("http://proxy.example");
  onTestFinished(runner.close);
  const deadline = new AbortController();
  runner.start("yt-dlp", [], deadline.signal);
  await expect.poll(() => lines("unpacked")).toEqual([expect.stringContaining("_MEI")]);
  const [unpacked] = await lines("unpacked");
  expect(existsSync(unpacked)).toBe(true);
  if (cause === "shutdown") runner.close();
  else deadline.abort();
  await expect.poll(() => existsSync(unpacked), { timeout: 5_000 }).toBe(false);
});

test("yt-dlp still runs where no temporary folder can be created", async () => {
  const { directory } = await installFakePrograms(ytDlp("2026.08.19"));
  vi.stubEnv("TMPDIR", join(directory, "missing"));
  expect((await (await openSource()).lookUp(lookup("song"))).tracks).toHaveLength(1);
});
