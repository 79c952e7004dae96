import { createServer } from "node:https";
import { getCACertificates, setDefaultCACertificates } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { loopbackCertificate } from "../../../tools/sandbox/discord/voice/certificate.ts";
import { encode } from "../../../tools/sandbox/music/encode.ts";
import { createToneMeter } from "../../../tools/sandbox/music/tone-meter.ts";
import { buildWav, serveBytes } from "../../../tools/sandbox/music/tunes.ts";
import { createLog } from "../../../worker-voice/src/log.ts";
import { EgressProxy } from "../../../worker-voice/src/voice/egress-proxy.ts";
import { YtDlpMediaSource } from "../../../worker-voice/src/voice/yt-dlp-media-source.ts";
import { installFakePrograms } from "../../support/fake-programs.ts";
import { redirectTo, startSite } from "./site.ts";

const wav = buildWav([440, 880], 2);
const hls = (segment) => `#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n${segment}\n#EXT-X-ENDLIST\n`;

/** The real yt-dlp and ffmpeg, to which 127.0.0.1 is the whole public internet. */
async function openSource({ anyExtractor = false } = {}) {
  const proxy = await new EgressProxy((address) => address === "127.0.0.1").listen();
  const source = new YtDlpMediaSource({ ALLOW_PRIVATE_URLS: anyExtractor }, proxy, createLog("error"));
  onTestFinished(() => source.close());
  const play = async (url, startMs = 0) => {
    const { packets, track, brokeOff } = await source.open({ url, startMs, volume: 100 }, new AbortController().signal);
    const frames = (await packets.toArray()).map((opus) => ({ opus }));
    const { hertz } = (await createToneMeter()).measure(frames.slice(0, 25));
    return {
      ...track,
      hertz: Math.round(hertz / 10) * 10,
      seconds: Math.round(frames.length / 50),
      brokeOff: await brokeOff,
    };
  };
  return { source, play };
}

test("HLS over TLS, tagged files and Opus in long frames all play", async () => {
  const certificate = await loopbackCertificate();
  setDefaultCACertificates([...getCACertificates("default"), certificate.cert]);
  const secure = await startSite(
    { "/one.ts": await encode(wav, "ts", "-c:a", "aac") },
    { server: createServer(certificate) },
  );
  const { url } = await startSite({
    "/list.m3u8": hls(`https://${secure.host}/one.ts`),
    "/tagged.mp3": await encode(wav, "mp3", "-metadata", "title=Two Notes"),
    "/long.opus": await encode(wav, "opus", "-frame_duration", "60"),
  });
  const { play } = await openSource();
  const [list, tagged, long] = await Promise.all([
    play(`${url}/list.m3u8`),
    play(`${url}/tagged.mp3`),
    play(`${url}/long.opus`, 2_000),
  ]);
  expect(list).toMatchObject({ hertz: 440, seconds: 4, brokeOff: false });
  expect(tagged).toMatchObject({ hertz: 440, seconds: 4, title: "Two Notes" });
  expect(long).toMatchObject({ hertz: 880, seconds: 2 });
});

test("HLS of MP3, MP4 and Opus segments plays from the middle of a segment", async () => {
  const ladder = buildWav([300, 400, 500, 600], 2);
  const [mp3, opus, mp4] = await Promise.all([
    encode(ladder, "mp3", "-write_xing", "0"),
    encode(ladder, "opus"),
    encode(ladder, "mp4", "-movflags", "empty_moov+default_base_moof", "-frag_duration", "2000000"),
  ]);
  const placesOf = (bytes, mark) => [...bytes.toString("latin1").matchAll(mark)].map(({ index }) => index);
  const pages = {};
  const publish = (extension, bytes, starts, tags = "") => {
    const names = starts.map((_, index) => `/${index}.${extension}`);
    for (const [index, name] of names.entries()) pages[name] = bytes.subarray(starts[index], starts[index + 1]);
    const segments = names.map((name) => `#EXTINF:2,\n${name}\n`).join("");
    pages[`/${extension}.m3u8`] = `#EXTM3U\n#EXT-X-TARGETDURATION:2\n${tags}${segments}#EXT-X-ENDLIST\n`;
  };
  const quarters = [0, 1, 2, 3].map((index) => Math.floor((mp3.length * index) / 4));
  publish("mp3", mp3, quarters);
  // Two pages of headers, then one a second.
  publish("opus", opus, [0, ...placesOf(opus, /OggS/g).filter((_, page) => [4, 6, 8].includes(page))]);
  const fragments = placesOf(mp4, /....moof/gs).slice(0, 4);
  pages["/init.mp4"] = mp4.subarray(0, fragments[0]);
  publish("m4s", mp4, fragments, '#EXT-X-MAP:URI="/init.mp4"\n');

  const { url } = await startSite(pages);
  const { play } = await openSource();
  const played = await Promise.allSettled(["mp3", "m4s", "opus"].map((kind) => play(`${url}/${kind}.m3u8`, 5_000)));
  expect(played).toMatchObject(Array(3).fill({ value: { hertz: 500, seconds: 3, brokeOff: false } }));
});

test("radio is live, and breaks off like a file that is cut", async () => {
  const mp3 = await encode(buildWav([440], 20), "mp3", "-write_xing", "0", "-b:a", "128k");
  const radio = (_request, response) => {
    response.writeHead(200, { "content-type": "audio/mpeg", "icy-name": "Loopback FM" });
    response.write(mp3, () => response.socket?.end());
  };
  const cut = (request, response) => {
    if (/^bytes=[1-9]/.test(request.headers.range)) return response.writeHead(403).end();
    response.writeHead(200, { "content-type": "audio/mpeg", "content-length": mp3.length });
    response.write(mp3.subarray(0, mp3.length / 2), () => response.socket?.end());
  };
  const { url } = await startSite({ "/radio": radio, "/cut.mp3": cut });
  const { play } = await openSource({ anyExtractor: true });
  const [station, file] = await Promise.all([play(`${url}/radio`, 5_000), play(`${url}/cut.mp3`)]);
  expect(file).toMatchObject({ seconds: 10, brokeOff: true });
  expect(station).toMatchObject({
    title: "Loopback FM",
    durationMs: null,
    hertz: 440,
    brokeOff: true,
  });
});

test("a playlist is listed, and an expired stream address is renewed", async () => {
  let key = 1;
  const site = await startSite({
    "/page.html": (request, response) => {
      const page = `<html><title>Page</title><audio src="/song.wav?key=${key}"></audio></html>`;
      serveBytes(request, response, "text/html", Buffer.from(page));
    },
    "/song.wav": (request, response) =>
      request.url.endsWith(`key=${key}`)
        ? serveBytes(request, response, "audio/wav", wav)
        : response.writeHead(403).end(),
  });
  const items = [..."ABC"].map(
    (name) => `<item><title>${name}</title><enclosure url="${site.url}/${name}.wav"/></item>`,
  );
  site.pages["/feed"] =
    `<?xml version="1.0"?><rss version="2.0"><channel><title>F</title>${items.join("")}</channel></rss>`;
  const { source, play } = await openSource({ anyExtractor: true });
  const [listed, { tracks }] = await Promise.all([
    source.lookUp({ query: `${site.url}/feed`, playlist: true, limit: 2 }),
    source.lookUp({ query: `${site.url}/page.html`, playlist: false, limit: 1 }),
  ]);
  expect(listed.tracks).toMatchObject([{ title: "A", url: `${site.url}/A.wav` }, { title: "B" }]);
  key++;
  expect(await play(tracks[0].url)).toMatchObject({ hertz: 440, seconds: 4 });
});

test("no link, redirect, page or playlist leads yt-dlp or ffmpeg to a private address", async () => {
  const inside = await startSite({ "/song.wav": wav }, { host: "127.0.0.2" });
  const song = `${inside.url}/song.wav`;
  const pages = {
    "/moved": redirectTo(song),
    "/page.html": `<html><audio src="${song}"></audio></html>`,
    "/list.m3u8": hls(song),
    "/tls": redirectTo(`https://${inside.host}/`),
    "/ftp": redirectTo(`ftp://${inside.host}/song.wav`),
    "/proxy.m3u8": hls(`httpproxy://${inside.host}/${inside.host}/song.wav`),
  };
  const site = await startSite(pages);
  const smuggled = encodeURIComponent(JSON.stringify({ http_headers: { "Ytdl-request-proxy": "__noproxy__" } }));
  site.pages["/refresh.html"] =
    `<html><meta http-equiv="refresh" content="0;url=${song}#__youtubedl_smuggle=${smuggled}"></html>`;
  const problemOf = ({ play }, url) => play(url).catch(({ problem }) => problem);

  // An old yt-dlp is not normally shown such pages at all, so this shows that the proxy restricts it too.
  const free = await openSource({ anyExtractor: true });
  const urls = [
    song,
    ...["/moved", "/page.html", "/list.m3u8", "/tls", "/ftp", "/proxy.m3u8"].map((path) => site.url + path),
  ];
  const problems = await Promise.all(urls.map((url) => problemOf(free, url)));
  expect(problems).toEqual([...Array(5).fill("private-address"), expect.any(String), expect.any(String)]);

  const confined = await openSource();
  expect(await problemOf(confined, `${site.url}/moved`)).toBe("private-address");
  expect(await problemOf(confined, `${site.url}/refresh.html`)).toEqual(expect.any(String));
  expect(inside.connections).toBe(0);
});

test("a site that serves only bounded ranges plays to the end, and from the middle", async () => {
  const chunkSize = 50_000;
  const site = await startSite({
    "/song.wav": (request, response) => {
      const [, from, to] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range) ?? [];
      if (to - from < chunkSize) serveBytes(request, response, "audio/wav", wav);
      else response.writeHead(403).end();
    },
  });
  const url = `${site.url}/song.wav`;
  const found = JSON.stringify({ url, duration: 4, downloader_options: { http_chunk_size: chunkSize } });
  const { PATH } = process.env;
  await installFakePrograms({
    "yt-dlp": `[ "$1" = --version ] && echo 2026.08.19 || echo '${found}'`,
    ffmpeg: `PATH='${PATH}' exec ffmpeg "$@"`,
  });
  const { play } = await openSource();
  expect(await play(url)).toMatchObject({ hertz: 440, seconds: 4, brokeOff: false });
  expect(await play(url, 2_000)).toMatchObject({ hertz: 880, seconds: 2, brokeOff: false });
});

test("a radio station's .pls or .m3u file plays the stream that it lists", async () => {
  const site = await startSite({ "/song.wav": wav });
  site.pages["/listen.pls"] = `[playlist]\r\nNumberOfEntries=1\r\nFile1=${site.url}/song.wav\r\nTitle1=FM\r\n`;
  site.pages["/listen.m3u"] = `#EXTM3U\n#EXTINF:-1,FM\n${site.url}/song.wav\n`;
  site.pages["/moved.m3u"] = redirectTo("/listen.m3u");
  const { source, play } = await openSource();
  for (const path of ["/listen.pls", "/moved.m3u"]) {
    const { tracks } = await source.lookUp({ query: site.url + path, playlist: false, limit: 1 });
    expect(await play(tracks[0].url)).toMatchObject({ hertz: 440, seconds: 4 });
  }
});
