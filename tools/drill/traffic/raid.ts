import type { Channel, Message, Person } from "../../sandbox/discord/index.ts";
import { planRaid, playRaid } from "../../sandbox/raid.ts";
import { type Count, exactly } from "../evidence.ts";
import type { Random } from "../random.ts";
import { waitForCondition } from "../settle.ts";
import { countPostsWith, type Workload, type WorkloadContext, withRetries } from "./workload.ts";

const YEAR_MS = 365 * 86_400_000;
const TIMEOUT_MS = 30_000;
/** The script has two scams, and whoever posts one first isn't punished for the others' copies. */
const FIRST_POSTERS = 2;

/**
 * A wave of new accounts joins and posts scams, in a server with automod, raid detection and the event log. Regulars
 * keep chatting throughout, and some of their accounts are hijacked.
 */
export async function raid({ guild, seconds }: WorkloadContext): Promise<Workload> {
  const channels = Array.from({ length: 5 }, (_, index) => guild.addChannel(`lounge-${index + 1}`));
  const eventLog = guild.addChannel("event-log");
  const longAgo = { createdAt: Date.now() - 2 * YEAR_MS, joinedAt: Date.now() - YEAR_MS };
  const addRegulars = (name: string, length: number): Person[] =>
    Array.from({ length }, (_, index) => guild.addMember(`${name}-${index + 1}`, longAgo));
  const [bystanders, careless] = [addRegulars("regular", 6), addRegulars("careless", 2 + Math.ceil(seconds / 12))];
  const script = planRaid(guild, { accounts: 12, duration: 2_000, channels });
  const hijacked: Person[] = [];
  const chat: Message[] = [];
  const outageCounts: Count[] = [];
  let playing: Promise<void> | undefined;

  guild.botRole.grant("ManageGuild");
  await withRetries(() => guild.admin.run("setlog", { channel: guild.modLog }));
  await withRetries(() => guild.admin.run("automod preset", { level: "standard" }));
  await withRetries(() => guild.admin.run("raid setup", { channel: guild.modLog }));
  await withRetries(() => guild.admin.run("eventlog setup", { channel: eventLog }));

  const countMessagesBy = (people: readonly Person[]): number =>
    channels.flatMap(({ messages }) => messages).filter(({ author }) => people.some(({ id }) => id === author.id))
      .length;

  /** Posts one scam in every channel, while the regulars all say the same thing. */
  function hijackAccount(random: Random, serial: number): Person[] {
    for (const person of bystanders) chat.push(person.say("gg", { channel: random.pick(channels) }));
    const victims = careless.splice(0, 1);
    for (const channel of channels)
      victims[0]?.say(`Claim your prize now at https://prize-${serial}.example/win`, { channel });
    hijacked.push(...victims);
    return victims;
  }

  return {
    async step(random, serial): Promise<void> {
      hijackAccount(random, serial);
      playing ??= playRaid(script);
      await playing;
    },
    async stepWithoutDatabase(random, serial): Promise<void> {
      const victims = hijackAccount(random, serial);
      // The standby companion may still be taking over.
      await waitForCondition(2 * TIMEOUT_MS, () => countMessagesBy(victims) === 0);
      outageCounts.push({
        subject: "Spam left until Postgres was back",
        ...exactly(0),
        seen: countMessagesBy(victims),
      });
    },
    async addEvidence({ raids, expectedCases, posts }): Promise<void> {
      const raiders = script.raiders.filter(({ present }) => present);
      const spammers = [...raiders, ...hijacked];
      const countUnpunished = (people: Person[]): number => people.filter(({ timedOut }) => !timedOut).length;
      const touched = bystanders.filter(({ present, timedOut, dms }) => !present || timedOut || dms.length > 0);
      raids.push(
        ...outageCounts,
        { subject: "Spam left", ...exactly(0), seen: countMessagesBy(spammers) },
        { subject: "Raiders who weren't timed out", min: 0, max: FIRST_POSTERS, seen: countUnpunished(raiders) },
        { subject: "Hijacked accounts that weren't timed out", ...exactly(0), seen: countUnpunished(hijacked) },
        { subject: "Bystanders punished or warned", ...exactly(0), seen: touched.length },
        { subject: "Bystanders' messages deleted", ...exactly(0), seen: chat.filter(({ deleted }) => deleted).length },
        { subject: "Invites paused during the raid", ...exactly(1), seen: Number(guild.invitesPaused) },
        { subject: "Raid alerts", ...exactly(1), seen: countPostsWith(guild.modLog, "Raid mode is on") },
      );
      for (const { id, name, timedOut } of spammers) {
        const owed = exactly(Number(timedOut));
        expectedCases.push({ subject: `the spam of ${name}`, ...owed, action: "timeout", targetId: id });
      }
      const entries = await readEventLog(eventLog);
      for (const { id, name } of raiders) {
        const seen = entries.filter((entry) => entry.includes("Member joined") && entry.includes(id)).length;
        posts.push({ subject: `Event log entries for the join of ${name}`, ...exactly(1), seen });
      }
    },
    async addLaterEvidence({ raids }): Promise<void> {
      const countEndings = (): number => countPostsWith(guild.modLog, "Raid mode has ended", "ended by itself");
      await waitForCondition(TIMEOUT_MS, () => countEndings() > 0 && !guild.invitesPaused);
      raids.push(
        { subject: "Alerts that say that raid mode has ended", ...exactly(1), seen: countEndings() },
        { subject: "Invites still paused after the raid", ...exactly(0), seen: Number(guild.invitesPaused) },
      );
    },
  };
}

/** An entry is an embed, or a paragraph of a file if many things happened at once. */
async function readEventLog({ messages }: Channel): Promise<string[]> {
  const urls = messages.flatMap(({ attachments }) => attachments.map(({ url }) => url));
  const files = await Promise.all(urls.map(async (url) => (await fetch(url)).text()));
  const embeds = messages.flatMap(({ embeds }) => embeds.map((embed) => JSON.stringify(embed)));
  return [...embeds, ...files.flatMap((text) => text.split("\n\n"))];
}
