import type { AttachedCompanion } from "../../tools/sandbox/companion/attached.ts";
import type { Channel, Guild, Message } from "../../tools/sandbox/discord/index.ts";
import { expect } from "../harness.ts";

/**
 * The contents of the latest packet from `ScriptedMedia` that the voice server received, or undefined during silence.
 */
export function audible(guild: Guild): { title: string; positionMs: number; volume: number } | undefined {
  const frame = guild.world.voice.heardIn(guild).at(-1);
  return frame && performance.now() - frame.at < 300 ? JSON.parse(frame.opus.toString()) : undefined;
}

export async function hear(guild: Guild, title: string | undefined): Promise<void> {
  await expect.poll(() => audible(guild)?.title).toBe(title);
}

/** The titles heard so far, listed once for each time that they started. */
export function heardInOrder(guild: Guild): string[] {
  const packets = guild.world.voice.heardIn(guild).map(({ opus }) => JSON.parse(opus.toString()));
  return packets.filter(({ positionMs }) => positionMs === 0).map(({ title }) => title);
}

export function playersIn(channel: Channel): Message[] {
  return channel.messages.filter(({ components }) => JSON.stringify(components).includes("music.stop"));
}

export async function playerShowing(channel: Channel, text: string): Promise<Message | undefined> {
  await expect.poll(() => playersIn(channel).map((message) => message.text)).toEqual([expect.stringContaining(text)]);
  return playersIn(channel)[0];
}

/** The member joins the voice channel and queues these titles. */
export async function startMusic(guild: Guild, titles: string[]): ReturnType<Guild["member"]["run"]> {
  guild.member.joinVoice();
  const reply = await guild.member.run("playlist", { url: titles.join() });
  await hear(guild, titles[0]);
  return reply;
}

export async function expectGone(guild: Guild, companion: AttachedCompanion): Promise<void> {
  await expect.poll(() => guild.bot.voiceChannel).toBeUndefined();
  await expect.poll(async () => (await guild.mod.run("queue")).text).toContain("The queue is empty");
  expect(companion.media.openCount).toBe(0);
}
