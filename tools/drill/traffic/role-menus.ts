import type { Person } from "../../sandbox/discord/index.ts";
import type { ReportedOutcome } from "../evidence.ts";
import { DISCORD_TROUBLE } from "../journal.ts";
import { addParticipants, describeMember, type Workload, type WorkloadContext, withRetries } from "./workload.ts";

/** People click one or both buttons of a single-choice menu. A click that ran twice would remove the role again. */
export async function roleMenus(ctx: WorkloadContext): Promise<Workload> {
  const { guild, journal } = ctx;
  const [colors, channel] = [["Red", "Blue"].map((name) => guild.addRole(name)), guild.addChannel("roles")];
  const waiting = addParticipants(ctx, "chooser");
  const choices: { person: Person; told: ReportedOutcome[] }[] = [];
  await withRetries(async () => {
    const form = await guild.admin.run("rolemenu", {}, { channel });
    await form.submit({ Title: "Colors", Roles: colors, "Roles per member": "pick-one" });
  });
  const [menu] = channel.messages;
  if (!menu) throw new Error("The role menu was not posted.");

  return {
    async step(random): Promise<void> {
      const person = waiting.shift();
      if (!person) return;
      const reading = { done: /^You now have/, unsure: DISCORD_TROUBLE };
      const clicks = colors.slice(random.between(0, 1)).map(({ name }) => {
        return journal.ask(`${name} for ${describeMember(person)}`, reading, (wait) => person.click(menu, name, wait));
      });
      choices.push({ person, told: (await Promise.all(clicks)).map(({ told }) => told) });
    },
    addEvidence({ roles }): void {
      for (const { person, told } of choices) {
        roles.push({
          subject: `Colors of ${describeMember(person)}`,
          // A click that failed halfway has removed the other color without adding its own.
          min: Number(told.includes("done") && !told.includes("unsure")),
          max: Number(told.some((one) => one !== "refused")),
          seen: colors.filter((role) => person.roles.has(role)).length,
        });
      }
    },
  };
}
