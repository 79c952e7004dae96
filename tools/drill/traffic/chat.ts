import { exactly } from "../evidence.ts";
import {
  addMembers,
  configure,
  countPostsWith,
  describeMember,
  type Workload,
  type WorkloadContext,
  withRetries,
} from "./workload.ts";

/** With 1 XP per character, no cooldown and no scaling, each message earns as much XP as it is long. */
const MESSAGE = "Ten points";
const XP_PER_LEVEL = 60;

/** Chat that earns XP, levels and promotions. */
export async function chat({ sandbox, guild, seconds }: WorkloadContext): Promise<Workload> {
  const [rookie, veteran] = [guild.addRole("Rookie"), guild.addRole("Veteran")];
  const [channel, levelUps] = [guild.addChannel("chat"), guild.addChannel("level-ups")];
  const elsewhere = guild.channels.filter(({ name }) => ["general", "rules"].includes(name));
  const threshold = 3 + Math.floor(seconds / 15);
  const talkers = addMembers(guild, "talker", 6, [rookie]).map((person) => {
    return { person, messages: 0, promotions: 0, isVeteran: false, wasDemoted: false };
  });
  sandbox.discord.events.on("dispatch", (event) => {
    if (event.t !== "GUILD_MEMBER_UPDATE") return;
    const talker = talkers.find(({ person }) => person.id === event.d.user.id);
    if (!talker) return;
    const isVeteran = event.d.roles.includes(veteran.id);
    if (isVeteran && !talker.isVeteran) talker.promotions++;
    talker.isVeteran = isVeteran;
  });
  await configure(guild, "levels", "Levels", { "Level-up channel": levelUps, "Ignored channels": elsewhere });
  await configure(guild, "levels", "XP rates", {
    "Characters per XP": "1",
    "XP per level": String(XP_PER_LEVEL),
    Scaling: "0",
    "Cooldown in seconds": "0",
  });
  const rule = { "From role": rookie, "To role": veteran, Messages: String(threshold) };
  await configure(guild, "auto-role", "Role promotion", rule);

  return {
    step(random): void {
      const [talker, count, demotes] = [random.pick(talkers), random.between(1, 4), random.oneIn(2)];
      const { person } = talker;
      // A repeated promotion is only visible if someone has removed the role in between.
      if (demotes && talker.isVeteran && !person.roles.has(rookie)) {
        person.removeRole(veteran);
        talker.wasDemoted = true;
      }
      for (let sent = 0; sent < count; sent++) person.say(MESSAGE, { channel });
      talker.messages += count;
    },
    async addEvidence({ scores, roles, posts }): Promise<void> {
      const { text } = await withRetries(() => guild.member.run("leaderboard"));
      for (const { person, messages, promotions, wasDemoted } of talkers) {
        const [name, xp, earned] = [describeMember(person), messages * MESSAGE.length, Number(messages >= threshold)];
        const shown = RegExp(`${person.mention} .* ([\\d,]+) XP`).exec(text)?.[1] ?? "0";
        scores.push({ subject: `XP of ${name}`, ...exactly(xp), seen: Number(shown.replaceAll(",", "")) });
        roles.push(
          { subject: `Promotions of ${name}`, ...exactly(earned), seen: promotions },
          { subject: `Old role of ${name}`, ...exactly(1 - earned), seen: Number(person.roles.has(rookie)) },
          {
            subject: `New role of ${name}`,
            ...exactly(wasDemoted ? 0 : earned),
            seen: Number(person.roles.has(veteran)),
          },
        );
        // A level-up that cannot be announced at once is dropped on purpose.
        for (let level = 1; level <= xp / XP_PER_LEVEL; level++) {
          const seen = countPostsWith(levelUps, person.mention, `level ${level}!`);
          posts.push({ subject: `Announcements of level ${level} of ${name}`, min: 0, max: 1, seen });
        }
      }
    },
  };
}
