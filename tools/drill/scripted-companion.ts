import { startCompanion } from "../../worker-voice/src/companion.ts";
import { parseConfig } from "../../worker-voice/src/config.ts";
import { serveHealth } from "../../worker-voice/src/health.ts";
import { createLog } from "../../worker-voice/src/log.ts";
import { ScriptedMedia } from "../sandbox/music/scripted.ts";

// The real companion with scripted audio, because yt-dlp and ffmpeg would use up the machine's CPU.

process.once("disconnect", () => process.exit());
const config = parseConfig(process.env);
const log = createLog(config.LOG_LEVEL);
function fail(error: unknown): never {
  log.error(String(error));
  process.exit(1);
}
process.once("uncaughtException", fail);
const companion = await startCompanion(config, log, fail, async () => new ScriptedMedia());
process.send?.({ healthPort: await serveHealth(config.HEALTH_PORT, () => companion.health()) });
