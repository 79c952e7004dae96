import type { Message, Reply } from "../../sandbox/discord/index.ts";
import { addMembers, describeMember, type Workload, type WorkloadContext } from "./workload.ts";

/** How the mock's answer begins. */
const ANSWER = "Hello!";

const answersAmong = (messages: readonly (Message | undefined)[]): number =>
  messages.filter((message) => message && !message.deleted && message.text.includes(ANSWER)).length;

/** Questions by `/ask` and by mention. Each must get one answer or an error message, and never two answers. */
export async function ai({ guild, journal }: WorkloadContext): Promise<Workload> {
  const people = addMembers(guild, "curious", 4);
  const mentions: { subject: string; question: Message }[] = [];
  const commands: { subject: string; reply: Reply }[] = [];

  return {
    async step(random, serial): Promise<void> {
      const [person, prompt] = [random.pick(people), `question ${serial}`];
      const subject = `${prompt} of ${describeMember(person)}`;
      if (random.oneIn(2))
        return void mentions.push({ subject, question: person.say(`${guild.bot.mention} ${prompt}`) });
      const { reply } = await journal.ask(`/ask with ${subject}`, { done: RegExp(ANSWER) }, (wait) =>
        person.run("ask", { prompt }, wait),
      );
      if (reply) commands.push({ subject, reply });
    },
    addEvidence({ posts }): void {
      for (const { subject, question } of mentions) {
        const replies = guild.general.messages.filter(({ replyTo }) => replyTo === question);
        const seen = Math.max(answersAmong(replies), Math.min(replies.length, 1));
        posts.push({ subject: `Answers to ${subject}`, min: 1, max: 1, seen });
      }
      for (const { subject, reply } of commands) {
        const seen = answersAmong([reply.interaction.original, ...reply.followUps]);
        posts.push({ subject: `Answers to ${subject}`, min: 0, max: 1, seen });
      }
    },
  };
}
