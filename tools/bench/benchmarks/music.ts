import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { Guild } from "../../sandbox/discord/index.ts";
import { type Sandbox, startSandbox } from "../../sandbox/index.ts";
import { listen } from "../../sandbox/listen.ts";
import { encode } from "../../sandbox/music/encode.ts";
import { buildWav, generateMelody, serveBytes } from "../../sandbox/music/tunes.ts";
import { type Figure, sum } from "../benchmark.ts";
import { cacheDirectory, until } from "../support/stage.ts";

const SETTLE_MS = 3_000;
const WINDOW_MS = 10_000;
const FRAME_MS = 20;
const SHORT_SECONDS = 6;
const SHORT_TRACKS = 5;
/** Linux counts processor time in hundredths of a second. */
const TICK_MS = 10;

const companionPath = (relative: string): string =>
  fileURLToPath(new URL(`../../../worker-voice/${relative}`, import.meta.url));

/** The built companion with the real yt-dlp and ffmpeg, between a site and the voice server on loopback. Linux only. */
export default async function* musicBenchmark(): AsyncIterable<Figure> {
  execFileSync("npm", ["run", "build"], { cwd: companionPath(""), stdio: "pipe" });
  const stereo = ["-ar", "48000", "-ac", "2", "-b:a", "128k"];
  const long = buildWav(generateMelody("benchmark"), 5);
  const files = new Map([
    ["/passthrough.webm", await encode(long, "webm", "-c:a", "libopus", ...stereo)],
    ["/transcoding.mp3", await encode(long, "mp3", ...stereo)],
    ["/short.mp3", await encode(buildWav([440], SHORT_SECONDS), "mp3", ...stereo)],
  ]);
  await using stack = new AsyncDisposableStack();
  const server = createServer((request, response) =>
    serveBytes(request, response, "audio/mpeg", files.get(request.url ?? "") ?? Buffer.alloc(0)),
  );
  const site = stack.adopt(await listen(server), ({ close }) => close());
  const sandbox = stack.adopt(await startSandbox({ cacheDirectory }), ({ close }) => close());
  const { companions, jukebox } = sandbox.upstreams;
  const entry = companionPath("dist/main.js");
  const { pid = 0, stop } = await companions.spawn({ entry, variables: jukebox.companionVariables });
  stack.defer(stop);
  await until(async () => (await (await sandbox.fetch("/health")).text()).includes('"online"'));
  yield { name: "Resident memory before any music", value: readUsage(pid).residentMegabytes, unit: "MB" };

  for (const [mode, file] of Object.entries({ Passthrough: "passthrough.webm", Transcoding: "transcoding.mp3" })) {
    for (const streams of [1, 10]) {
      const guilds: Guild[] = [];
      while (guilds.length < streams) guilds.push(await startPlaying(sandbox, `${site.url}/${file}`));
      await sleep(SETTLE_MS);
      const before = readUsage(pid);
      const start = performance.now();
      await sleep(WINDOW_MS);
      const { cpuMs, megabytes, childMegabytes } = readUsage(pid);
      const elapsed = performance.now() - start;
      const frames = guilds.flatMap((guild) => sandbox.discord.voice.heardIn(guild)).filter(({ at }) => at >= start);
      const name = `${mode}, ${streams} ${streams === 1 ? "stream" : "streams"}`;
      yield {
        name: `${name}: CPU a stream`,
        value: (100 * (cpuMs - before.cpuMs)) / elapsed / streams,
        unit: "% of a core",
      };
      yield { name: `${name}: ffmpeg's memory a stream`, value: childMegabytes / streams, unit: "MB" };
      yield { name: `${name}: memory in all`, value: megabytes + childMegabytes, unit: "MB" };
      yield { name: `${name}: packets heard`, value: (100 * frames.length * FRAME_MS) / elapsed / streams, unit: "%" };
      for (const { member } of guilds) await member.run("stop");
    }
  }

  const guild = await startPlaying(sandbox, `${site.url}/short.mp3`);
  await guild.member.run("loop", { mode: "queue" });
  await guild.member.run("play", { query: `${site.url}/short.mp3` });
  const heard = sandbox.discord.voice.heardIn(guild);
  await until(() => heard.length * FRAME_MS > SHORT_TRACKS * SHORT_SECONDS * 1_000);
  const gaps = heard.slice(1).map(({ at }, index) => at - (heard[index]?.at ?? at) - FRAME_MS);
  yield { name: "Longest gap between tracks", value: Math.max(...gaps), unit: "ms" };

  await guild.member.run("stop");
  await sleep(SETTLE_MS);
  yield {
    name: "Resident memory, idle after music",
    value: readUsage(pid).residentMegabytes,
    unit: "MB",
  };
}

async function startPlaying({ discord }: Sandbox, query: string): Promise<Guild> {
  const guild = discord.createGuild();
  guild.member.joinVoice();
  await guild.member.run("play", { query });
  await until(() => discord.voice.heardIn(guild).length > 0);
  return guild;
}

interface Usage {
  /** Includes its child processes. */
  cpuMs: number;
  /** These two divide the memory of shared libraries among the processes that use them. */
  megabytes: number;
  childMegabytes: number;
  residentMegabytes: number;
}

function readUsage(pid: number | string): Usage {
  const read = (name: string): string => readFileSync(`/proc/${pid}/${name}`, "utf8");
  const size = (field: string): number =>
    Number(new RegExp(`^${field}: +(\\d+)`, "m").exec(read("smaps_rollup"))?.[1]) / 976.5625;
  const children = (read(`task/${pid}/children`).match(/\d+/g) ?? []).map(readUsage);
  // User and system time, its own and that of children that have ended.
  const ticks = read("stat").replace(/.*\) /, "").split(" ").slice(11, 15);
  return {
    cpuMs: sum([...ticks.map((count) => Number(count) * TICK_MS), ...children.map(({ cpuMs }) => cpuMs)]),
    megabytes: size("Pss"),
    childMegabytes: sum(children.map(({ megabytes }) => megabytes)),
    residentMegabytes: size("Rss"),
  };
}
