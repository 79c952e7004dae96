import { expect } from "../../../harness.ts";
import { noticeFor } from "../../../support/minecraft.ts";
import { configure, texts } from "../support.ts";

// These rely on the staff channel and the restricted role that the everyday chargeback scenario has set.
const findStaffChannel = (guild) => guild.channels.find(({ name }) => name === "staff");

async function restrictedLeaver({ sandbox, guild }) {
  const evader = guild.addMember("evader");
  await sandbox.upstreams.minecraft.sendChargeback(noticeFor(evader.id));
  await expect.poll(() => texts(findStaffChannel(guild))).toContain(evader.id);
  const [restricted] = evader.roles;
  evader.leave();
  return async () => {
    evader.join();
    await expect.poll(() => [...evader.roles]).toEqual([restricted]);
  };
}

async function unfinishedDonatorSync({ sandbox, guild }) {
  const [role, donor] = [guild.addRole("Patron"), guild.addMember("donor")];
  const expired = [1, 2, 3].map((number) => guild.addMember(`expired${number}`, { roles: [role] }));
  const findQuestion = () => findStaffChannel(guild).messages.find(({ text }) => text.includes("take away 3 of 3"));
  sandbox.upstreams.minecraft.plugin.donators = [{ discord_id: donor.id, tier: "patron" }];
  const outage = guild.faults.inject(`PUT /guilds/*/members/${donor.id}/roles/${role.id}`, { status: 503 });
  await configure(guild, "minecraft", "Donators", { Tiers: `patron = ${role.id}`, "Check every": "10s" });
  await outage.reached;
  return async () => {
    outage.lift();
    await expect.poll(() => donor.roles.has(role)).toBe(true);
    expect(expired.every(({ roles }) => roles.has(role))).toBe(true);
    await guild.mod.click(findQuestion(), "Remove the roles");
    await expect.poll(() => expired.filter(({ roles }) => roles.has(role))).toEqual([]);
  };
}

export const afterBackup = [restrictedLeaver, unfinishedDonatorSync];
