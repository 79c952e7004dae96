import { startPlayground } from "../../../tools/sandbox/playground/index.ts";
import { actAs, enter, expect, test } from "./browser.ts";

test("the Minecraft server's buttons work in a fresh playground", async ({ startSandbox, open, onTestFinished }) => {
  const sandbox = await startSandbox();
  const playground = await startPlayground(sandbox, { port: 0 });
  onTestFinished(playground.close);
  const page = await open(playground.url);
  const log = page.getByRole("log");
  const roles = () => [...sandbox.guild.member.roles].map(({ name }) => name);
  await actAs(page, "member");
  await enter(page, "/verify code:steve1");
  await log.getByText("Your account is now linked").waitFor();

  await page.getByRole("button", { name: "Mocks", exact: true }).click();
  await page.getByRole("button", { name: "Make member a donator" }).click();
  await expect.poll(roles).toEqual(["Supporter"]);
  await page.getByRole("button", { name: "Send a chargeback" }).click();
  await expect.poll(roles).toEqual(["Restricted"]);
  await actAs(page, "admin");
  await page.getByRole("navigation", { name: "Channels" }).getByText("mod-log").click();
  await log.getByRole("button", { name: "Restore roles" }).click();
  await expect.poll(roles).toEqual(["Supporter"]);
});
