import { expect } from "../../../harness.ts";
import { configure } from "../support.ts";

const roleNames = (person) => [...person.roles].map(({ name }) => name).sort();

async function halfDonePromotion({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const [from, to] = [guild.addRole("New"), guild.addRole("Regular")];
  await configure(guild, "auto-role", "Auto-role", { "From role": from, "To role": to });
  const person = guild.addMember("veteran", { roles: [from], joinedAt: 1 });
  const fault = guild.faults.inject("DELETE /guilds/*/members/*/roles/*", { status: 403, code: 50013 });
  await person.run("progress");
  await expect.poll(() => fault.hits).toBeGreaterThan(0);
  return {
    isPending: () => person.roles.has(from),
    async check() {
      // It must be finished from what the release stored: under the new rule, they would not be promoted.
      await configure(guild, "auto-role", "Role promotion", {
        "To role": guild.addRole("Other"),
        "Promote based on": "messages",
      });
      fault.lift();
      await expect.poll(() => roleNames(person), { timeout: 90_000 }).toEqual(["Regular"]);
      const readPromotions = () =>
        sandbox.sql("select role_id from auto_role_promotions where user_id = $1", [person.id]);
      await expect.poll(readPromotions).toEqual([{ role_id: to.id }]);
    },
  };
}

async function removedJoinRole({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const role = guild.addRole("New");
  await configure(guild, "join-roles", "Join roles", { Roles: [role] });
  const drained = (state) =>
    expect.poll(async () => (await guild.admin.run("status")).text).toContain(`roles**: 0 ${state}`);
  const stripped = guild.addMember("stripped");
  await expect.poll(() => stripped.roles.has(role)).toBe(true);
  await drained("waiting");
  stripped.removeRole(role);
  return async () => {
    for (const person of [stripped, guild.member]) person.edit({ nick: "Renamed" });
    const newcomer = guild.addMember("newcomer");
    await expect.poll(() => newcomer.roles.has(role)).toBe(true);
    await drained("pending");
    expect([stripped, guild.member].map(roleNames)).toEqual([[], []]);
  };
}

export const afterBackup = [removedJoinRole];
export const timers = [halfDonePromotion];
