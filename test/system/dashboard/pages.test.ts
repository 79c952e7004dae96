import { startPlayground } from "../../../tools/sandbox/playground/index.ts";
import { getPagePath } from "../../support/dashboard.ts";
import { populate } from "../../support/dashboard-demo.ts";
import { expect, expectAccessible, test } from "./browser.ts";

test("every page of a server is accessible, light and dark, on a laptop and a phone", async ({
  sandbox,
  guild,
  visit,
}) => {
  await populate(sandbox, guild);
  const page = await visit(guild.admin, getPagePath(guild));
  const links = page.getByRole("navigation", { name: "This server" }).getByRole("link");
  const addresses = await links.evaluateAll((all) => all.map(({ pathname }) => pathname));
  expect(addresses).toContain(getPagePath(guild, "/cases"));
  const below = ["/settings/weekly", `/cases/unban/${guild.member.id}`].map((path) => getPagePath(guild, path));
  for (const address of [...addresses, ...below]) {
    expect((await page.goto(sandbox.url + address)).status()).toBe(200);
    await expectAccessible(page);
  }
  await page.goto(sandbox.url + getPagePath(guild, "/feeds"));
  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", { name: /^Remove/ }).click();
  await page.getByText("No feeds yet").waitFor();
});

test("so are the login, the picker, a refusal and the page for when it is off", async ({ sandbox, guild, visit }) => {
  await expectAccessible(await visit(undefined, getPagePath(guild)));
  const page = await visit(guild.admin);
  await expectAccessible(page);
  await page.goto(sandbox.url + getPagePath(sandbox.guild));
  await expectAccessible(page);
  await sandbox.restart({ DISCORD_CLIENT_SECRET: undefined });
  await page.goto(`${sandbox.url}/dashboard`);
  await expectAccessible(page);
});

test("from the playground's link, an admin logs in, corrects a setting and turns a feature off", async ({
  sandbox,
  open,
  onTestFinished,
}) => {
  const playground = await startPlayground(sandbox, { port: 0 });
  onTestFinished(() => playground.close());
  const chat = await open(playground.url);
  const [page] = await Promise.all([
    chat.context().waitForEvent("page"),
    chat.getByRole("link", { name: "Dashboard" }).click(),
  ]);
  await page.getByRole("link", { name: "Log in with Discord" }).click();
  await page.locator(`button[value="${sandbox.guild.admin.id}"]`).click();
  for (const name of [sandbox.guild.name, "Settings", "Welcome"])
    await page.getByRole("link", { name, exact: true }).click();

  const message = page.getByLabel("Message", { exact: true });
  await message.fill("Hello,\n{usr}");
  await page.getByRole("button", { name: "Save" }).click();
  await page.locator("textarea[aria-invalid]:focus").waitFor();
  expect(await message.inputValue()).toBe("Hello,\n{usr}");
  await expectAccessible(page);
  await message.fill("Hello,\n{user}");
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByRole("status").getByText("Saved").waitFor();
  await page.getByRole("switch", { checked: true }).click();
  await page.getByRole("switch", { checked: false }).waitFor();
  expect(await message.inputValue()).toBe("Hello,\n{user}");
});
