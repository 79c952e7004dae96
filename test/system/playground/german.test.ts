import { startPlayground } from "../../../tools/sandbox/playground/index.ts";
import { enter, expect, test } from "./browser.ts";

test("the language switch gives German commands, answers and forms", async ({ sandbox, guild, open }) => {
  const playground = await startPlayground({ ...sandbox, guild }, { port: 0 });
  const page = await open(playground.url);
  const log = page.getByRole("log");
  const keep = (name) => process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
  await page.getByLabel("Discord language").selectOption("Deutsch");
  await page.getByRole("button", { name: "/bannen person:@member dauer:10s" }).waitFor();

  await enter(page, "/hilfe");
  await log.getByText("Verfügbare Befehle").waitFor();
  await keep("hilfe");
  await enter(page, "/timeout person:@member dauer:1 Stunde");
  await log.getByText(/für 1 Stunde im Timeout/).waitFor();
  expect(guild.member.timeoutUntil).not.toBeNull();

  await enter(page, "/einstellungen");
  await page.getByRole("button", { name: "Wähle eine Funktion …" }).waitFor();
  await keep("einstellungen");
  await page.getByRole("button", { name: "Wähle eine Funktion …" }).click();
  await page.getByRole("option", { name: "Allgemein" }).click();
  await page.getByRole("button", { name: /bearbeiten/i }).click();
  await page.getByRole("dialog").getByText("Die Serversprache in Discord").waitFor();
  await keep("formular");
  await playground.close();
});
