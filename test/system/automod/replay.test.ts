import { addManager, getPagePath } from "../../support/dashboard.ts";
import { expect, expectAccessible, test } from "../dashboard/browser.ts";

async function storeChat(sandbox, guild) {
  const empty = await guild.admin.run("automod replay", { level: "standard" });
  expect(empty.text).toContain("I don't store this server's messages");
  expect((await empty.click("Turn on replay")).text).toMatch(/Replay is on.*No messages are stored yet/s);

  const secret = guild.addChannel("secret");
  secret.overwrite(guild.everyone, { deny: ["ViewChannel"] });
  const [flooder, shouter, insider] = ["flooder", "shouter", "insider"].map((name) => guild.addMember(name));
  for (const person of [guild.bot, insider]) secret.overwrite(person, { allow: ["ViewChannel"] });
  for (let count = 0; count < 15; count++) flooder.say(`Message <b>number</b> ${count}`);
  shouter.say("WHY IS NOBODY IN THIS SERVER ANSWERING MY QUESTION");
  insider.say("the launch code is pineapple", { channel: secret });
  guild.member.say(`Bring friends: discord.gg/${guild.as(guild.owner).createInvite(guild.general).code}`);
  guild.mod.say("I LIKE PINEAPPLE AND I AM STAFF SO I AM ALLOWED TO SHOUT");
  await sandbox.idle();
  return { flooder, shouter, insider };
}

const listGroups = ({ message }) =>
  Object.fromEntries(
    message.embeds[0].fields.map(({ name, value }) => [
      name,
      [...value.matchAll(/^<@\d+> \((\w+)\)/gm)].map(([, who]) => who),
    ]),
  );

test("an admin tries changes in Discord, and saves exactly what they tried", async ({
  sandbox,
  guild,
  companion: _,
}) => {
  const { flooder } = await storeChat(sandbox, guild);
  const { person: manager } = addManager(guild);
  const strict = await manager.run("automod replay", { level: "strict" });
  expect(strict.private).toBe(true);
  expect(listGroups(strict)).toEqual({ "Newly flagged (2)": ["flooder", "shouter"] });

  const withWords = await (await strict.select("Blocked words")).submit({ "Blocked words": "pineapple" });
  expect(withWords.text).toMatch(/insider.*Blocked words.*In a channel that you can't read/s);
  expect(withWords.text).not.toContain("launch code");
  await sandbox.idle();
  expect([flooder.timedOut, guild.general.messages.length]).toEqual([false, 18]);

  await guild.admin.run("automod watch", { enabled: true });
  const outdated = await withWords.click("Save these changes");
  expect(outdated.text).toContain("I didn't save anything");
  expect((await outdated.click("Save these changes")).text).toMatch(/Saved.*Strict.*pineapple/s);

  const relaxed = await guild.admin.run("automod replay", { level: "relaxed" });
  expect(relaxed.text).toContain("launch code");
  expect(listGroups(relaxed)).toEqual({
    "Treated differently (2)": ["flooder", "insider"],
    "No longer flagged (1)": ["shouter"],
  });
  const panel = await (await guild.admin.run("config")).select("automod");
  expect((await panel.click("Try a change first")).text).toContain("Flagged by the current settings (3)");
  const refused = await guild.mod.run("automod replay", {}, { ignorePermissions: true });
  expect(refused.text).toContain("Manage Server");
});

test("the dashboard tries a change, saves it and lists incidents", async ({ sandbox, guild, companion: _, visit }) => {
  guild.botRole.grant("ManageGuild");
  const { shouter } = await storeChat(sandbox, guild);
  const page = await visit(addManager(guild).person, getPagePath(guild, "/automod"));
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await page.getByRole("radio", { name: /^Strict/ }).check();
  await page.locator("summary", { hasText: "Blocked words" }).click();
  await page.getByLabel("Blocked words", { exact: true }).fill("pineapple");
  await page.locator("summary", { hasText: "Links and invites" }).click();
  await page.getByLabel("Blocked domains").fill("nonsense");
  await press("Try it first");
  await page.locator("textarea[aria-invalid]:focus").fill("evil.com");
  await press("Try it first");

  await page.getByRole("heading", { name: "Newly flagged (3)" }).waitFor();
  const text = await page.locator("main").textContent();
  expect(text).toContain("Message <b>number</b>");
  expect(text).not.toContain("launch code");
  expect(guild.autoMod.rules).toEqual([]);
  await page.evaluate(() => {
    document.title = "Automod replay";
  });
  await expectAccessible(page);

  await press("Save these changes");
  await page.getByText("Saved the changes that you tried").waitFor();
  await sandbox.idle();
  expect(guild.autoMod.rules).toHaveLength(6);
  shouter.say("HELLO IS ANYBODY OUT THERE I AM STILL WAITING");
  await sandbox.idle();

  await page.getByLabel("Watch mode").check();
  await page.locator("summary", { hasText: "Caps and emoji" }).click();
  await page.getByLabel("Emoji limit").fill("2");
  await press("Save");
  await page.getByText("More than 2 emoji in a message").waitFor();
  await sandbox.idle();
  expect(guild.autoMod.rules).toEqual([]);
  guild.member.say("🍕🍕🍕");
  await sandbox.idle();
  await page.reload();
  await page.getByRole("row", { name: /member.*Too many emoji.*Watch mode.*🍕🍕🍕/ }).waitFor();
  await page.getByRole("row", { name: /shouter.*capital letters.*STILL WAITING/ }).waitFor();
  await page.locator("summary", { hasText: "Spam" }).click();
  await page.getByLabel("Message limit").waitFor();
  await expectAccessible(page);
});
