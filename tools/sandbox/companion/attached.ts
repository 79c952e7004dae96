import { setTimeout as sleep } from "node:timers/promises";
import { startCompanion } from "../../../worker-voice/src/companion.ts";
import { parseConfig } from "../../../worker-voice/src/config.ts";
import { createLog, type LogLine } from "../../../worker-voice/src/log.ts";
import type { Discord, Guild } from "../discord/index.ts";
import { ScriptedMedia } from "../music/scripted.ts";
import { describeBacklog } from "./backlog.ts";
import { type Relay, startRelay } from "./relay.ts";

const SETTLE_TIMEOUT_MS = 30_000;

export interface AttachedCompanion {
  logs: LogLine[];
  /** Its network path to the Worker, which a test can break. */
  link: Relay;
  /** A fake for yt-dlp and ffmpeg. */
  media: ScriptedMedia;
  /** Waits until the guild objects have received every event so far. A handler may still be waiting on the network. */
  settled(): Promise<void>;
  /** Hides the events that `act` causes, then has Discord announce the server again, which triggers a `catchUp`. */
  miss(act: () => unknown): Promise<void>;
  /** Disconnects the bot from voice, so that the next test's companion does not resume this test's music. */
  endMusic(): Promise<void>;
  /** Describes the events that it has yet to deliver, without calling the Worker. */
  listPendingWork(): string[];
  stop(): Promise<void>;
}

/**
 * Runs the real companion inside this process, where it starts in milliseconds. It receives events only for this guild
 * and those created later, so tests that share a sandbox do not affect each other.
 */
export async function attachCompanion(
  discord: Discord,
  guild: Guild,
  environment: Record<string, string> & { WORKER_URL: string },
): Promise<AttachedCompanion> {
  const { gateway } = discord;
  const others = new Set([...discord.guilds.keys()].filter((id) => id !== guild.id));
  const isOurs = (id: string): boolean => !others.has(id);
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
    // Right after the Worker restarts, the lease cannot be released, and the next test would wait for it to expire.
    await waitUntil(isOnline, 3_000);
    await companion.stop();
    await link.close();
  }

  await settled().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  gateway.serves = isOurs;
  return {
    logs,
    link,
    media,
    settled,
    stop,
    listPendingWork: () => (stopped ? [] : describeBacklog(discord, companion.health())),
    async endMusic(): Promise<void> {
      if (stopped || !guild.bot.voiceChannel) return;
      link.restore();
      // The companion only notices a disconnect once its voice connection is ready.
      await waitUntil(async () => discord.voice.calls.get(guild.id)?.offeredKeys !== false, 3_000);
      guild.bot.leaveVoice();
      await settled();
    },
    async miss(act): Promise<void> {
      gateway.serves = (id) => isOurs(id) && id !== guild.id;
      await act();
      gateway.serves = isOurs;
      guild.dispatch("GUILD_CREATE", guild.toGatewayJSON());
      await settled();
    },
  };
}

/**
 * Loading these modules blocks the process, including the simulator. Loading them on first use could make an
 * interaction miss its deadline.
 */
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
