import { setTimeout as sleep } from "node:timers/promises";
import { type Companion, startCompanion } from "./companion.ts";
import { parseConfig, SetupError } from "./config.ts";
import { serveHealth } from "./health.ts";
import { createLog, getErrorMessage } from "./log.ts";
import { YtDlpUpdater } from "./voice/updater.ts";

const SHUTDOWN_TIMEOUT_MS = 3_000;

let companion: Companion | undefined;

async function exit(code: number): Promise<never> {
  await Promise.race([companion?.stop(), sleep(SHUTDOWN_TIMEOUT_MS)]);
  process.exit(code);
}

function fail(error: unknown): void {
  const isBug = error instanceof Error && !(error instanceof SetupError);
  createLog("error").error(getErrorMessage(error), isBug ? { stack: error.stack } : {});
  void exit(1);
}

process.once("SIGTERM", () => exit(0));
process.once("SIGINT", () => exit(0));
// When the sandbox started this process, exit together with it.
process.once("disconnect", () => exit(0));
process.once("uncaughtException", fail);

try {
  const config = parseConfig(process.env);
  const healthPort = await serveHealth(config.HEALTH_PORT, () => companion?.health() ?? []);
  process.send?.({ healthPort });
  const log = createLog(config.LOG_LEVEL);
  log.info("Starting", { healthPort });
  const updater = config.YTDLP_AUTO_UPDATE ? new YtDlpUpdater(log).start() : undefined;
  companion = await startCompanion(config, log, fail, async () => {
    const { openMediaSource } = await import("./voice/yt-dlp-media-source.ts");
    return openMediaSource(config, log, () => updater?.requestUpdate());
  });
} catch (error) {
  fail(error);
}
