import { exactly } from "../evidence.ts";
import { addMembers, countPostsWith, type Workload, type WorkloadContext } from "./workload.ts";

const RULE = {
  version: 1,
  name: "Remind",
  trigger: { type: "message", text: "remind" },
  steps: [
    { type: "send", text: "Noted: {message}" },
    { type: "delay", duration: "2s" },
    { type: "send", text: "Due: {message}" },
  ],
};

/** A message sets off a rule that posts, waits and posts again. */
export async function rules({ sandbox, guild }: WorkloadContext): Promise<Workload> {
  const [people, channel] = [addMembers(guild, "forgetful", 4), guild.addChannel("rules")];
  const triggers: string[] = [];
  const response = await sandbox.operate("PUT", `/rules/${guild.id}`, [RULE]);
  if (!response.ok) throw new Error(`The rule was refused: ${await response.text()}`);

  return {
    step: (random, serial) =>
      void triggers.push(random.pick(people).say(`remind me ${serial} times`, { channel }).text),
    addEvidence({ posts }): void {
      for (const post of triggers.flatMap((text) => [`Noted: ${text}`, `Due: ${text}`])) {
        posts.push({
          subject: `Posts of "${post}" in ${guild.name}`,
          ...exactly(1),
          seen: countPostsWith(channel, post),
        });
      }
    },
  };
}
