import type { FieldValues, Person } from "../../sandbox/discord/index.ts";
import { exactly, getExpectedRange, type ReportedOutcome } from "../evidence.ts";
import { type AnswerPatterns, DISCORD_TROUBLE } from "../journal.ts";
import {
  addParticipants,
  configure,
  describeMember,
  type Workload,
  type WorkloadContext,
  withRetries,
} from "./workload.ts";

interface Claim {
  person: Person;
  mailed: ReportedOutcome;
  verified: ReportedOutcome;
}

/** Two people verify the same address at once, which only one of them may. */
export async function email(ctx: WorkloadContext): Promise<Workload> {
  const { sandbox, guild, journal } = ctx;
  const [role, channel] = [guild.addRole("Verified"), guild.addChannel("verify")];
  const waiting = [...addParticipants(ctx, "student"), ...addParticipants(ctx, "pupil")];
  const addresses = new Map<string, Claim[]>();
  await configure(guild, "email", "Email verification", { "Allowed domains": "example.edu", "Verified role": role });
  await withRetries(() => guild.admin.run("email", {}, { channel }));
  const [panel] = channel.messages;
  if (!panel) throw new Error("The button to verify was not posted.");

  const listCodes = ({ name }: Person): string[] =>
    sandbox.upstreams.mail.inbox.flatMap(({ text = "" }) =>
      text.includes(`account ${name} `) ? (/\d{8}/.exec(text) ?? []) : [],
    );

  const fillIn = async (
    person: Person,
    button: string,
    values: FieldValues,
    reading: AnswerPatterns,
  ): Promise<ReportedOutcome> => {
    const label = `"${button}" by ${describeMember(person)}`;
    const { reply } = await journal.ask(label, { done: /^$/ }, (wait) => person.click(panel, button, wait));
    if (!reply?.modal) return "refused";
    return (await journal.ask(`The form of ${label}`, reading, (wait) => reply.submit(values, wait))).told;
  };

  async function claim(person: Person, address: string): Promise<Claim> {
    const mailed = await fillIn(person, "Verify", { "Email address": address }, { done: /^I sent a code/ });
    const [Code] = listCodes(person);
    if (Code === undefined) return { person, mailed, verified: "refused" };
    const verified = await fillIn(
      person,
      "I have a code",
      { Code },
      { done: /^You're verified/, unsure: DISCORD_TROUBLE },
    );
    return { person, mailed, verified };
  }

  return {
    async step(_random, serial): Promise<void> {
      const address = `mailbox${serial}@example.edu`;
      addresses.set(address, await Promise.all(waiting.splice(0, 2).map((person) => claim(person, address))));
    },
    addEvidence({ posts, roles, exposures }): void {
      const messages = guild.channels.flatMap((one) => one.messages);
      const seenByOthers = [...messages.map(({ text }) => text), ...sandbox.logs.map((line) => JSON.stringify(line))];
      for (const [address, claims] of addresses) {
        for (const { person, mailed, verified } of claims) {
          const name = describeMember(person);
          posts.push({ subject: `Emails to ${name}`, ...getExpectedRange(mailed), seen: listCodes(person).length });
          roles.push({
            subject: `Verified role of ${name}`,
            ...getExpectedRange(verified),
            seen: Number(person.roles.has(role)),
          });
        }
        const holders = claims.filter(({ person }) => person.roles.has(role));
        roles.push({ subject: `Accounts verified by ${address}`, min: 0, max: 1, seen: holders.length });
        const personal = RegExp(`\\b(${[address, ...claims.flatMap(({ person }) => listCodes(person))].join("|")})\\b`);
        exposures.push({
          subject: `Log lines and public messages with ${address} or its codes`,
          ...exactly(0),
          seen: seenByOthers.filter((text) => personal.test(text)).length,
        });
      }
    },
  };
}
