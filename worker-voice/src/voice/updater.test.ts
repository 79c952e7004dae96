import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { installFakePrograms } from "../../../test/support/fake-programs.ts";
import { createLog } from "../log.ts";
import { YtDlpUpdater } from "./updater.ts";
import { openMediaSource } from "./yt-dlp-media-source.ts";

const HOUR = 3_600_000;
const FOUND = JSON.stringify({ url: "https://music.example/a", duration: 60 });

beforeEach(() => vi.useFakeTimers({ toFake: ["Date", "setInterval", "clearInterval", "setTimeout", "clearTimeout"] }));
afterEach(() => vi.useRealTimers());

/** Starts the updater on a fake yt-dlp, which runs this script when it is told to update. */
async function start(update) {
  const { lines } = await installFakePrograms({
    ffmpeg: "",
    "yt-dlp": `case "$*" in
      *--update) echo "$*" >>updates; ${update};;
      --version) echo 2026.08.19;;
      *) echo '${FOUND}';;
    esac`,
  });
  const logs = [];
  const updater = new YtDlpUpdater(createLog("info", (line) => logs.push(line))).start();
  onTestFinished(() => updater.stop());
  return { updater, logs, updates: () => lines("updates") };
}

async function expectMusicToWork() {
  const media = await openMediaSource({ MUSIC_SEARCH: "ytsearch:" }, createLog("error"));
  onTestFinished(() => media.close());
  expect((await media.lookUp({ query: "song", playlist: false, limit: 1 })).tracks).toHaveLength(1);
}

test("yt-dlp updates at start, daily, and at most once an hour after failures", async () => {
  const { updater, logs, updates } = await start("echo 'Updated yt-dlp to stable@2026.09.01'");
  await expect.poll(() => logs).toMatchObject([{ level: "info", result: "Updated yt-dlp to stable@2026.09.01" }]);

  updater.requestUpdate();
  await expect.poll(() => logs).toHaveLength(2);
  updater.requestUpdate();
  await expectMusicToWork();
  expect(await updates()).toHaveLength(2);

  vi.advanceTimersByTime(HOUR);
  updater.requestUpdate();
  await expect.poll(() => logs).toHaveLength(3);
  vi.advanceTimersToNextTimer();
  await expect.poll(() => logs).toHaveLength(4);
  expect(await updates()).toEqual(Array(4).fill("--ignore-config --update"));
});

test("a failed update is logged with its cause, and music goes on", async () => {
  const { logs } = await start("echo 'ERROR: You installed yt-dlp with pip' >&2; exit 100");
  await expect.poll(() => logs).toMatchObject([{ level: "warn", cause: "ERROR: You installed yt-dlp with pip" }]);
  await expectMusicToWork();
});

test("a hanging update holds up no music, and is killed", async () => {
  const { updater, logs, updates } = await start("/bin/sleep 600");
  await expect.poll(updates).toHaveLength(1);
  updater.requestUpdate();
  await expectMusicToWork();
  expect(logs).toEqual([]);
  vi.advanceTimersByTime(HOUR);
  await expect.poll(() => logs).toMatchObject([{ level: "warn", cause: "yt-dlp took too long" }]);
  expect(await updates()).toHaveLength(1);
});
