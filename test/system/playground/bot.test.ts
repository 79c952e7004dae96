import { startPlayground } from "../../../tools/sandbox/playground/index.ts";
import { actAs, actingAs, test as base, expect, tabTo } from "./browser.ts";

const test = base.extend({
  page: async ({ sandbox, guild, open }, use) => {
    const playground = await startPlayground({ ...sandbox, guild }, { port: 0 });
    await use(await open(playground.url));
    await playground.close();
  },
});

test("one click bans member for ten seconds, and they can come back after the unban", async ({ page, guild }) => {
  const log = page.getByRole("log");
  // A slow machine may need over ten seconds to look at the banned state.
  const unban = guild.faults.inject("DELETE /guilds/:guild/bans/:user", { hold: true });
  await page.getByRole("button", { name: "/ban user:@member duration:10s" }).click();
  await actingAs(page, "mod");
  await page
    .getByRole("region", { name: "Banned" })
    .getByRole("button", { name: /^member/ })
    .waitFor();
  await log.getByText("member was banned").waitFor();
  await log.getByText("mod used /ban").waitFor();
  expect(guild.member.banned).toBe(true);

  await actAs(page, "member");
  await page.getByText("You're banned from").waitFor();
  await log.getByText(/banned/i).waitFor();
  unban.lift();
  await page.getByRole("button", { name: "Rejoin", exact: true }).click();
  await log.getByText(/member was unbanned after \d+ s/).waitFor();
  await log.getByText("member joined the server").waitFor();
  await page.locator("summary", { hasText: /DELETE .*bans.*204/ }).waitFor();
  expect(guild.member.present).toBe(true);
});

test("later suggestions are folded away until asked for", async ({ page }) => {
  const suggestion = page.getByRole("button", { name: "/connections play" });
  expect(await suggestion.count()).toBe(0);
  await page.getByRole("button", { name: "more things to try" }).click();
  await suggestion.click();
  await page.getByRole("button", { name: "Shuffle" }).waitFor();
});

test("an admin picks a log channel in a form by keyboard alone, and the next case lands there", async ({ page }) => {
  const { keyboard } = page;
  await keyboard.type("/config\n");
  await tabTo(page, page.getByRole("button", { name: "Choose a feature" }), "Shift+Tab");
  await keyboard.type("\nmoderation\n");
  await tabTo(page, page.getByRole("button", { name: "Edit Moderation" }), "Shift+Tab");
  await keyboard.press("Enter");
  const form = page.getByRole("dialog");
  await tabTo(page, form.getByRole("button", { name: /log/i }));
  await keyboard.type("\nmod-log\n");
  await tabTo(page, form.getByRole("button", { name: "Submit" }));
  await keyboard.press("Enter");
  await form.waitFor({ state: "detached" });
  await page.getByRole("log").getByRole("button", { name: "#mod-log" }).waitFor();

  await keyboard.press("Escape");
  await keyboard.type("/warn\nmem\nToo loud\n");
  await page
    .getByRole("navigation")
    .getByRole("button", { name: /mod-log \d/ })
    .waitFor();
  await keyboard.press("Alt+ArrowDown");
  await page.getByRole("heading", { name: "#mod-log" }).waitFor();
  await page.getByRole("log").getByText("Too loud").waitFor();
});

test("a member can edit, forward, poll, send a sticker and post in a forum", async ({ page, guild }) => {
  async function submit(values) {
    const dialog = page.locator("dialog.modal");
    for (const [name, value] of Object.entries(values)) {
      if (value === true) await dialog.getByRole("radio", { name }).check();
      else await dialog.getByRole("textbox", { name }).fill(value);
    }
    await dialog.getByRole("button", { name: "Submit" }).click();
    await dialog.waitFor({ state: "detached" });
  }
  async function chooseOnMessage(text, item) {
    const message = page.getByRole("article").filter({ hasText: text });
    await message.hover();
    await message.getByRole("button", { name: "More" }).click();
    await page.getByRole("menuitem", { name: item }).click();
  }
  const log = page.getByRole("log");

  await page.getByRole("button", { name: "New channel" }).click();
  await submit({ Name: "help", Forum: true });
  await actAs(page, "member");
  const original = guild.member.say("First draft");
  await chooseOnMessage("First draft", "Edit message");
  await submit({ Message: "Second draft" });
  expect(original.content).toBe("Second draft");
  await chooseOnMessage("Second draft", "Forward");
  await submit({});
  await log.locator(".forwarded", { hasText: "Second draft" }).waitFor();

  await page.getByRole("button", { name: "Create a poll" }).click();
  await submit({ Question: "Lunch?", Answers: "Soup\n\nSalad" });
  await log.locator(".poll", { hasText: "Lunch?SoupSalad" }).waitFor();
  await page.getByRole("button", { name: "Choose a sticker" }).click();
  await submit({ "Sticker name": "Wave" });
  await log.locator(".sticker", { hasText: "Wave" }).waitFor();

  await page.getByRole("button", { name: "help", exact: true }).click();
  await page.getByRole("button", { name: "New post" }).click();
  await submit({ Title: "How do I start?", Message: "I am new." });
  await page.getByRole("button", { name: "How do I start?" }).click();
  await log.getByText("I am new.").waitFor();
});

test("a simulated raid says how to turn on protection, and then sets off raid mode", async ({
  page,
  guild,
  companion,
}) => {
  await guild.admin.run("raid setup", { channel: guild.general, timeout: "1h" });
  await page.getByRole("button", { name: "Simulate a raid" }).click();
  await page.getByRole("status").getByText("/automod preset level:standard").waitFor();
  await page.getByRole("log").getByRole("button", { name: "Ban the wave" }).waitFor();
  await companion.settled();
  expect(guild.invitesPaused).toBe(true);
});
