import { setTimeout as sleep } from "node:timers/promises";
import { startCompanion } from "../../../worker-voice/src/companion.ts";
import { parseConfig } from "../../../worker-voice/src/config.ts";
import { createLog, type LogLine } from "../../../worker-voice/src/log.ts";
import type { Discord, Guild } from "../discord/index.ts";
import { ScriptedMedia } from "../music/scripted.ts";
import { type Relay, startRelay } from "./relay.ts";

const SETTLE_TIMEOUT_MS = 30_000;

export interface AttachedCompanion {
  logs: LogLine[];
  /** Its path to the Worker. */
  link: Relay;
  /** Stands in for yt-dlp and ffmpeg. */
  media: ScriptedMedia;
  /** Waits until the guild objects have taken every event so far. A handler may still be waiting on the network. */
  settled(): Promise<void>;
  /** Keeps what `act` does from the bot, then has Discord announce the server again, which brings a `catchUp`. */
  miss(act: () => unknown): Promise<void>;
  /** Disconnects the bot from voice, or the next test's companion would go on with this test's music. */
  endMusic(): Promise<void>;
  stop(): Promise<void>;
}

/**
 * Runs the real companion inside this process, which starts in milliseconds. It hears only this guild and those made
 * later, so that the tests of a shared sandbox do not stir each other's.
 */
export async function attachCompanion(
  discord: Discord,
  guild: Guild,
  environment: Record<string, string> & { WORKER_URL: string },
): Promise<AttachedCompanion> {
  const { gateway } = discord;
  const others = new Set([...discord.guilds.keys()].filter((id) => id !== guild.id));
  const ours = (id: string): boolean => !others.has(id);
  const logs: LogLine[] = [];
  const log = createLog("info", (line) => logs.push(line));

  gateway.serves = () => false;
  gateway.allowance.reset();
  discord.rateLimits.reset();
  const link = await startRelay(environment.WORKER_URL);
  const config = parseConfig({ ...environment, WORKER_URL: link.url });
  const media = new ScriptedMedia();
  await loadVoice(discord);
  const companion = await startCompanion(
    config,
    log,
    (error) => log.error(String(error)),
    async () => media,
  );

  async function isOnline(): Promise<boolean> {
    const response = await fetch(new URL("/health", environment.WORKER_URL));
    return (await response.text()).includes('"online"');
  }

  function isCaughtUp(): boolean {
    const [health] = companion.health();
    const session = [...gateway.sessions.values()].find(({ connection }) => connection);
    return session !== undefined && health?.seq === session.seq && health.buffered === 0;
  }

  async function settled(): Promise<void> {
    if (await waitUntil(async () => isCaughtUp() && (await isOnline()), SETTLE_TIMEOUT_MS)) return;
    throw new Error(`The companion did not settle: ${JSON.stringify([companion.health(), logs.slice(-5)])}`);
  }

  let stopped = false;
  async function stop(): Promise<void> {
    if (stopped) return;
    stopped = true;
    gateway.serves = () => false;
    link.restore();
    // Just after a restart of the Worker the lease cannot be handed back, and the next test would wait it out.
    await waitUntil(isOnline, 3_000);
    await companion.stop();
    await link.close();
  }

  await settled().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  gateway.serves = ours;
  return {
    logs,
    link,
    media,
    settled,
    stop,
    async endMusic(): Promise<void> {
      if (stopped || !guild.bot.voiceChannel) return;
      link.restore();
      // A disconnect counts only once the bot has its connection.
      await waitUntil(async () => discord.voice.calls.get(guild.id)?.offeredKeys !== false, 3_000);
      guild.bot.leaveVoice();
      await settled();
    },
    async miss(act): Promise<void> {
      gateway.serves = (id) => ours(id) && id !== guild.id;
      await act();
      gateway.serves = ours;
      guild.dispatch("GUILD_CREATE", guild.toGatewayJSON());
      await settled();
    },
  };
}

/** Loading these blocks the process, and the simulator with it. On first use, that could make an interaction late. */
async function loadVoice({ voice }: Discord): Promise<void> {
  await Promise.all([
    voice.trustHere(),
    import("../../../worker-voice/src/voice/voice-call.ts"),
    import("../../../worker-voice/src/voice/player.ts"),
  ]);
}

async function waitUntil(check: () => Promise<boolean>, timeoutMs: number): Promise<boolean> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(10)) {
    if (await check().catch(() => false)) return true;
  }
  return false;
}
