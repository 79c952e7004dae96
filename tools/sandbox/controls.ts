import { deleteGuildRows } from "./database/delete-guilds.ts";
import type { Database } from "./database/index.ts";
import type { Discord, Guild } from "./discord/index.ts";
import { type Clock, createClock } from "./time/clock.ts";
import { createIdleWaiter, DEFAULT_IDLE_TIMEOUT } from "./time/idle.ts";
import type { Timeline } from "./time/timeline.ts";
import type { Upstreams } from "./upstreams.ts";
import type { CallWrapper } from "./worker/control.ts";
import type { RunningWorker } from "./worker/index.ts";

export interface SandboxControls extends Pick<RunningWorker, "cron"> {
  clock: Clock;
  /**
   * Resolves once the bot has nothing left to do right now: the companion's events are handled, no request or job is
   * running, no alarm is due, and `logs` is complete. After the timeout it rejects with a list of what is still busy.
   *
   * @example
   * guild.member.say("Hello");
   * await sandbox.idle();
   * expect(guild.general.messages).toHaveLength(2);
   */
  idle(options?: { timeout?: number }): Promise<void>;
  /** The servers that `retireGuilds` has stopped. */
  retiredGuildIds: ReadonlySet<string>;
  /**
   * For handing the sandbox to another test. Stops the timers of every server so far, except the home server's, and
   * gives running work a moment to finish. From then on, cron, `idle` and the bridge ignore those servers.
   */
  retireGuilds(): Promise<void>;
  /**
   * For handing the sandbox to another test. Returns the clock to real time, and wipes the storage of the shared
   * objects and the home server if they ran while it was ahead. Call `retireGuilds` first.
   */
  resetClock(): Promise<void>;
}

interface SandboxParts {
  worker: RunningWorker;
  database: Database;
  discord: Discord;
  guild: Guild;
  upstreams: Upstreams;
  timeline: Timeline;
  retiredGuildIds: Set<string>;
  callWrapper: CallWrapper;
}

export function createControls(parts: SandboxParts, stack: AsyncDisposableStack): SandboxControls {
  const { worker, database, discord, guild, upstreams, timeline, retiredGuildIds, callWrapper } = parts;
  const { signal } = stack.adopt(new AbortController(), (controller) => controller.abort());
  const guildsToDelete: string[] = [];
  const waitUntilIdle = createIdleWaiter(callWrapper, async () => {
    const lists = await Promise.all(Object.values(upstreams).map((upstream) => upstream.listPendingWork?.() ?? []));
    return lists.flat();
  });

  async function idle({ timeout = DEFAULT_IDLE_TIMEOUT } = {}): Promise<void> {
    await waitUntilIdle({ timeout });
    await worker.flushLogs();
  }

  async function cron(at = new Date(timeline.now())): Promise<string> {
    // Cron plans work for every server that has rows. Deleting them only now saves a query in most tests.
    await deleteGuildRows(database, guildsToDelete.splice(0));
    return worker.cron(at);
  }

  const setDatabaseOffset = (offset: number): Promise<void> => database.clock.setOffset(offset);
  const { clock, cancelAdvance } = createClock({
    timeline,
    callWrapper,
    waitUntilIdle,
    idle,
    cron,
    setDatabaseOffset,
    signal,
  });
  return {
    clock,
    idle,
    cron,
    retiredGuildIds,

    async retireGuilds(): Promise<void> {
      await cancelAdvance();
      const guildIds = [...discord.guilds.keys()].filter((id) => id !== guild.id && !retiredGuildIds.has(id));
      for (const id of guildIds) retiredGuildIds.add(id);
      guildsToDelete.push(...guildIds);
      database.bridge.overlook(retiredGuildIds);
      await callWrapper("retireGuilds", guildIds);
    },

    async resetClock(): Promise<void> {
      if (timeline.offset === 0) return;
      const erased = await callWrapper("rewind");
      timeline.rewind();
      await setDatabaseOffset(0);
      discord.rateLimits.reset();
      if (erased) await Promise.all(erased.map(({ className, name }) => worker.evict(className, name)));
      else await worker.wipe();
    },
  };
}
