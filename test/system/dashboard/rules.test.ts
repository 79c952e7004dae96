import { startPlayground } from "../../../tools/sandbox/playground/index.ts";
import { getPagePath } from "../../support/dashboard.ts";
import { operatorRules, setRules } from "../../support/rules.ts";
import { actAs, enter } from "../playground/browser.ts";
import { expect, expectAccessible, test } from "./browser.ts";

const settled = (page) => page.locator("#builder:not([aria-busy])").waitFor();
const stepsOn = (page) => page.locator("[data-list=steps] h3").allTextContents();

async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await settled(page);
}

test("an admin logs in and builds a rule, which answers in the playground", async ({
  sandbox,
  guild,
  companion,
  visit,
  open,
}) => {
  const page = await visit(guild.admin, getPagePath(guild));
  await page.getByRole("link", { name: "Automation rules", exact: true }).click();
  await page.getByRole("link", { name: "New rule" }).click();
  await page.getByLabel("Rule name").fill("Pizza");
  await press(page, "Add Message contains");
  await page.getByLabel("Text", { exact: true }).fill("pizza");
  await press(page, "Add None of");
  await page.getByLabel("Choose a filter for this group").selectOption("Has role");
  await press(page, "Add a filter for this group");
  await page.getByLabel(`@${guild.modRole.name}`).check();
  await page.setViewportSize({ width: 1366, height: 1500 });
  await page.getByRole("button", { name: "Add Reply", exact: true }).dragTo(page.locator("[data-list=steps]"));
  await expect.poll(() => stepsOn(page)).toEqual(["Reply"]);
  await page.getByLabel("Choose a step").selectOption("React");
  await press(page, "Add a step");

  await page.getByLabel("Emoji", { exact: true }).fill("pizza");
  await page.getByLabel("Message", { exact: true }).fill("{reaction}");
  await page.getByText("Paste a single emoji").waitFor();
  await page.getByText("isn't provided by the trigger or an earlier block").waitFor();
  await expectAccessible(page);
  await page.getByLabel("Emoji", { exact: true }).fill("🍕");
  await page.getByLabel("Message", { exact: true }).fill("Save me a slice, ");
  await page.getByRole("button", { name: "{user.nickname}", exact: true }).click();
  await page.getByText("Paste a single emoji").waitFor({ state: "detached" });

  await page.getByRole("button", { name: "Move React up" }).press("Enter");
  await expect.poll(() => stepsOn(page)).toEqual(["React", "Reply"]);
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Move React up");
  await page.setViewportSize({ width: 1366, height: 1500 });
  await page.locator(".head", { hasText: "Reply" }).dragTo(page.locator(".head", { hasText: "React" }));
  await expect.poll(() => stepsOn(page)).toEqual(["Reply", "React"]);

  await press(page, "Save rule");
  await page.getByText("Saved Pizza.").first().waitFor();

  const playground = await startPlayground({ ...sandbox, guild }, { port: 0 });
  try {
    const chat = await open(playground.url);
    await actAs(chat, "member");
    await enter(chat, "Anyone for pizza?");
    await chat.getByRole("log").getByText("Save me a slice, member").waitFor();
    await chat.getByRole("log").getByText("🍕").waitFor();
    await companion.settled();
  } finally {
    await playground.close();
  }

  await page.getByLabel("Sample message").fill("PIZZA time");
  await page.getByLabel("Member's name or ID").fill("member");
  await page.keyboard.press("Enter");
  await page.getByText("The rule would run all of its steps.").waitFor();
  await page.locator(".runs").getByText("React with 🍕.").waitFor();
  await expectAccessible(page);
  await page.getByRole("main").getByRole("link", { name: "Automation rules" }).click();
  await page.getByRole("switch", { name: "Pizza", checked: true }).waitFor();
  await expectAccessible(page);
});

test("a conflict and an expired login both leave the editor's work in place", async ({ sandbox, guild, visit }) => {
  const rule = (text) => ({ name: "Greet", trigger: { type: "member_join" }, steps: [{ type: "dm", text }] });
  await setRules(sandbox, guild, rule("Hello"));
  const page = await visit(guild.admin, getPagePath(guild, "/rules"));
  await page.getByRole("link", { name: "Greet" }).click();
  await setRules(sandbox, guild, rule("Their words"));
  await page.getByLabel("Message", { exact: true }).fill("My words");
  await press(page, "Save rule");
  await page.getByText("Send DM: Their words").waitFor();
  await expectAccessible(page);

  const cookies = await page.context().cookies();
  await page.context().clearCookies();
  await press(page, "Replace theirs with mine");
  await page.getByText("If you need to log in").waitFor();
  await page.context().addCookies(cookies);
  await press(page, "Replace theirs with mine");
  expect(await (await operatorRules(sandbox, guild)).json()).toMatchObject([rule("My words")]);
});

test("a template asks for what it leaves open, and a file imports", async ({ guild, visit }) => {
  const page = await visit(guild.admin, getPagePath(guild, "/rules"));
  await page.getByRole("link", { name: /^Voice log/ }).click();
  await press(page, "Save rule");
  expect(await page.evaluate(() => [document.activeElement.name, document.activeElement.ariaInvalid])).toEqual([
    "steps.0.channel",
    "true",
  ]);
  await page.getByLabel("Channel", { exact: true }).selectOption("#general");
  await press(page, "Save rule");
  await page.getByRole("main").getByRole("link", { name: "Automation rules" }).click();
  await page.getByRole("link", { name: "Import" }).click();
  await expectAccessible(page);

  const buffer = Buffer.from(JSON.stringify(["One", "Two"].map((name) => ({ version: 1, name }))));
  await page.getByLabel("JSON file").setInputFiles({ name: "rules.json", mimeType: "application/json", buffer });
  await page.getByRole("button", { name: "Import" }).click();
  await page.getByText("Imported 2 new rules.").waitFor();
  expect(await page.locator("a.rule").allTextContents()).toEqual(["One", "Two", "Voice log"]);
});
