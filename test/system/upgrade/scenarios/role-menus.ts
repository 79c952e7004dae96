import { expect } from "../../../harness.ts";

async function editedMenu({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const [red, blue] = ["Red", "Blue"].map((name) => guild.addRole(name));
  const values = { Title: "Colors", Text: "Pick one", Roles: [red, blue], "Members may have": "pick-one" };
  await (await guild.admin.run("rolemenu")).submit(values);
  const panel = await guild.admin.run("rolemenu", { menu: "Colors" });
  return async () => {
    const [menu] = guild.general.messages;
    for (const label of ["Red", "Blue"]) await guild.member.click(menu, label);
    expect([...guild.member.roles]).toEqual([blue]);
    expect((await guild.admin.run("mydata")).text).toContain("Role menus");
    await (await panel.click("Edit")).submit({ Title: "Shades" });
    expect(menu.text).toMatch(/Shades.*Pick one/s);
  };
}

export const beforeBackup = [editedMenu];
