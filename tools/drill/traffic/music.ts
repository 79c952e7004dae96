import { exactly, getExpectedRange } from "../evidence.ts";
import type { Attempt } from "../journal.ts";
import { waitForCondition } from "../settle.ts";
import { addMembers, describeMember, type Workload, type WorkloadContext, withRetries } from "./workload.ts";

/** One page of `/queue`. */
const MAX_TRACKS = 14;
/** Longer than a standby companion takes to acquire the lease and connect to voice. */
const SILENCE_MS = 60_000;

/** Listeners queue endless tracks, and have the player message reposted. */
export async function music({ sandbox, guild, journal }: WorkloadContext): Promise<Workload> {
  const [listeners, channel] = [addMembers(guild, "listener", 4), guild.addChannel("music")];
  const requests = new Map<string, Promise<Attempt>>();
  let isHeard = false;
  for (const listener of listeners) listener.joinVoice();

  async function queued(): Promise<string[]> {
    const { text } = await withRetries(() => guild.member.run("queue"));
    return [...text.matchAll(/\*\*(Track \d+)\*\*/g)].map(([, title = ""]) => title);
  }

  return {
    async step(random, serial): Promise<void> {
      const [listener, query] = [random.pick(listeners), `Track ${serial}`];
      if (requests.size === MAX_TRACKS || (requests.size > 0 && random.oneIn(3))) {
        await journal.ask(`/nowplaying by ${describeMember(listener)}`, { done: /^Playing/ }, (wait) =>
          listener.run("nowplaying", {}, { ...wait, channel }),
        );
        return;
      }
      const reading = { done: /^Playing|in the queue/, unsure: /taking a while/ };
      const attempt = journal.ask(`/play ${query}`, reading, (wait) =>
        listener.run("play", { query }, { ...wait, channel }),
      );
      requests.set(query, attempt);
      await attempt;
    },
    async finish(): Promise<void> {
      const [current] = await queued();
      if (current === undefined) return;
      const [frames, healedAt] = [sandbox.discord.voice.heardIn(guild), performance.now()];
      isHeard = await waitForCondition(SILENCE_MS, () => {
        const frame = frames.at(-1);
        return frame !== undefined && frame.at > healedAt && String(frame.opus).includes(`"${current}"`);
      });
      // While it plays, the player is redrawn every minute, and the bot is never idle.
      await withRetries(async () => listeners[0]?.run("pause", {}, { channel }));
    },
    async addEvidence({ tracks, posts }): Promise<void> {
      const titles = await queued();
      for (const title of new Set([...requests.keys(), ...titles])) {
        const { told = "refused" } = (await requests.get(title)) ?? {};
        const seen = titles.filter((other) => other === title).length;
        tracks.push({ subject: `Places of ${title} in the queue`, ...getExpectedRange(told), seen });
      }
      if (titles.length === 0) return;
      const players = channel.messages.filter(({ components }) => JSON.stringify(components).includes("music.stop"));
      tracks.push({ subject: `${titles[0]} heard once all was healed`, ...exactly(1), seen: Number(isHeard) });
      posts.push({ subject: `Players in ${guild.name}`, ...exactly(1), seen: players.length });
    },
  };
}
