import { expect } from "../../../harness.ts";

async function editableCases({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const [temporary, permanent] = [guild.addUser("temporary"), guild.addUser("permanent")];
  await guild.mod.run("ban", { user: temporary, duration: "30d" });
  await guild.mod.run("ban", { user: permanent });
  return async () => {
    expect((await guild.mod.run("warn", { user: guild.member, reason: "Spam" })).text).toContain("Case #3");
    await guild.mod.run("case edit", { number: 1, duration: "permanent" });
    await guild.mod.run("case edit", { number: 2, duration: "1s" });
    await expect.poll(() => permanent.banned).toBe(false);
    await expect.poll(async () => (await guild.mod.run("banlist")).text).toContain("no active temporary bans");
    expect(temporary.banned).toBe(true);
  };
}

export const afterBackup = [editableCases];
