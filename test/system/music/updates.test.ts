import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { runCompanion } from "../../../tools/sandbox/companion/process.ts";
import { listen } from "../../../tools/sandbox/listen.ts";
import { installFakePrograms } from "../../support/fake-programs.ts";

const MAIN = new URL("../../../worker-voice/src/main.ts", import.meta.url);

test("the companion updates yt-dlp at start if that is turned on, but never in the sandbox", async () => {
  const { lines } = await installFakePrograms({ "yt-dlp": 'echo "$LANG $*" >>runs' });
  // It stands for both Discord and the Worker, and never answers.
  const server = createServer(() => {});
  const { url, close } = await listen(server);
  onTestFinished(close);
  const variables = { WORKER_URL: url, DISCORD_API_BASE: url, COMPANION_SECRET: "s", DISCORD_TOKEN: "t" };
  vi.stubEnv("YTDLP_AUTO_UPDATE", "true");

  const sandboxed = runCompanion({ variables: { ...variables, LANG: "sandboxed" } });
  onTestFinished(sandboxed.kill);
  await once(server, "request");

  const env = { ...process.env, ...variables, HEALTH_PORT: "0", LANG: "deployed" };
  const deployed = fork(MAIN, { env, execArgv: [], silent: true });
  onTestFinished(() => void deployed.kill());
  await expect.poll(() => lines("runs")).toEqual(["deployed --ignore-config --update"]);
});
