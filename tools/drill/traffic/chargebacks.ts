import { InteractionFailed, type Message, type Person } from "../../sandbox/discord/index.ts";
import { exactly, getExpectedRange, type ReportedOutcome } from "../evidence.ts";
import { waitForCondition } from "../settle.ts";
import { TIER } from "./donators.ts";
import {
  configure,
  countPostsWith,
  describeMember,
  type Workload,
  type WorkloadContext,
  withRetries,
} from "./workload.ts";

const [RESTORE, RESTORED] = ["Restore roles", /Roles restored/];
const ALERT_MS = 5_000;

/**
 * The Minecraft plugin reports a chargeback, often twice, by someone who is being given their join role and is still
 * listed as a donator. Staff restore the roles of some.
 */
export async function chargebacks({ sandbox, guild, journal }: WorkloadContext): Promise<Workload> {
  const [premium, restricted] = [guild.addRole("Premium"), guild.addRole("Restricted")];
  const channel = guild.addChannel("staff");
  const reports: { buyer: Person; told: ReportedOutcome }[] = [];
  const pardons = new Map<Person, Message>();
  const responses: string[] = [];
  const settings = { "Staff channel": channel, "Staff roles": [guild.modRole], "Restricted role": restricted };
  await configure(guild, "minecraft", "Minecraft", settings);

  async function isAccepted(notice: object): Promise<boolean> {
    try {
      const response = await sandbox.upstreams.minecraft.sendChargeback(notice);
      responses.push(await response.text());
      return response.ok;
    } catch {
      return false;
    }
  }

  return {
    async step(random, serial): Promise<void> {
      const buyer = guild.addMember(`buyer-${serial}`, { roles: [premium] });
      const timestamp = new Date().toISOString();
      const notice = { uuid: crypto.randomUUID(), username: buyer.name, discord_id: buyer.id, tier: TIER, timestamp };
      sandbox.upstreams.minecraft.plugin.donators.push({ discord_id: buyer.id, tier: TIER });
      const accepted = await Promise.all(Array.from({ length: random.between(1, 2) }, () => isAccepted(notice)));
      reports.push({ buyer, told: accepted.includes(true) ? "done" : "unsure" });

      if (!random.oneIn(2)) return;
      const findAlert = (): Message | undefined =>
        channel.messages.find(({ text }) => text.includes(buyer.id) && text.includes(premium.mention));
      await waitForCondition(ALERT_MS, () => findAlert() !== undefined);
      const alert = findAlert();
      if (!alert) return;
      pardons.set(buyer, alert);
      await journal.ask(`Restoring ${describeMember(buyer)}`, { done: RESTORED }, (wait) =>
        guild.mod.click(alert, RESTORE, wait),
      );
    },
    /** Staff click again wherever the alert does not show that the roles were restored. */
    async finish(): Promise<void> {
      for (const alert of pardons.values()) {
        await withRetries(async () => {
          if (!RESTORED.test(alert.text)) await guild.mod.click(alert, RESTORE);
          if (!RESTORED.test(alert.text)) throw new InteractionFailed(`The roles were not restored: ${alert.text}`);
        });
      }
    },
    addEvidence({ posts, roles, texts }): void {
      texts.push(...responses.map((text) => ({ source: "a response to the Minecraft plugin", text })));
      for (const { buyer, told } of reports) {
        posts.push({
          subject: `Alerts about ${describeMember(buyer)}`,
          ...getExpectedRange(told),
          seen: countPostsWith(channel, buyer.id),
        });
        // Check only the buyers whose alert says that their roles were removed and saved.
        if (countPostsWith(channel, buyer.id, premium.mention) === 0) continue;
        const [name, isPardoned] = [describeMember(buyer), pardons.has(buyer)];
        roles.push(
          {
            subject: `Restriction of ${name}`,
            ...exactly(Number(!isPardoned)),
            seen: Number(buyer.roles.has(restricted)),
          },
          isPardoned
            ? { subject: `Restored role of ${name}`, ...exactly(1), seen: Number(buyer.roles.has(premium)) }
            : { subject: `Roles of the restricted ${name}`, ...exactly(1), seen: buyer.roles.size },
        );
      }
    },
  };
}
