import { readFile } from "node:fs/promises";
import type { Locator, Page } from "playwright-core";
import { startSandbox } from "../../tools/sandbox/index.ts";
import { startPlayground } from "../../tools/sandbox/playground/index.ts";
import { launchChromium } from "./chromium.ts";
import { logInAs, populate } from "./dashboard-demo.ts";
import { configure } from "./settings.ts";

// Retakes the images in docs/images from the running bot: `npm run screenshot`. Emoji need a color emoji font.
await using stack = new AsyncDisposableStack();
const sandbox = stack.adopt(await startSandbox(), ({ close }) => close());
const playground = stack.adopt(await startPlayground(sandbox, { port: 0 }), ({ close }) => close());
const browser = stack.use(await launchChromium());
const page = await browser.newPage({
  viewport: { width: 1280, height: 840 },
  deviceScaleFactor: 1.25,
  colorScheme: "dark",
});

await capturePlayground();
await captureGettingStarted();
await captureDashboard();

async function capturePlayground(): Promise<void> {
  await page.goto(playground.url);
  await loadNotoSans();
  sandbox.guild.admin.joinVoice();
  await page.getByRole("button", { name: "/ban user:@member" }).click();
  await page.getByText("was unbanned").waitFor();
  await page.locator("summary", { hasText: /^\/ban/ }).click();
  await page.locator(".exchange pre").first().waitFor();
  await page.getByLabel("Message #general").pressSequentially("/timeout user:@member duration:5m");
  await save("playground", page);
}

async function captureGettingStarted(): Promise<void> {
  const { guild } = sandbox;
  const findMessage = (text: string): Locator => page.getByRole("article").filter({ hasText: text }).last();
  stack.adopt(await sandbox.upstreams.companions.attach(guild), (companion) => companion.stop());
  await page.getByRole("group", { name: "Acting as" }).getByRole("button", { name: "admin", exact: true }).click();
  await page.getByRole("button", { name: "admin", exact: true, pressed: true }).waitFor();

  await runCommand("/setup");
  await save("setup", findMessage("Choose your features"));

  await guild.admin.run("setlog", { channel: guild.modLog });
  await guild.mod.run("warn", { user: guild.addMember("ann"), reason: "Please keep memes out of #general" });
  await configure(guild, "welcome", {
    Channel: guild.general,
    Message: "Welcome to **{server}**, {user.mention}! Tell us a little about yourself.",
  });
  await runCommand("/status");
  await save("status", findMessage("Gateway latency"));

  await findMessage("Edit Welcome").getByRole("button", { name: "Edit Welcome" }).click();
  await save("welcome-form", page.getByRole("dialog"));
  await page.getByRole("button", { name: "Cancel" }).click();

  await page.getByRole("navigation", { name: "Channels" }).getByRole("button", { name: "mod-log" }).click();
  await save("moderation-log", findMessage("Please keep memes"));
}

async function captureDashboard(): Promise<void> {
  const guild = sandbox.discord.createGuild({ name: "Example server" });
  await populate(sandbox, guild);
  await logInAs(page, sandbox, guild.admin);
  await page.getByRole("link", { name: guild.name }).click();
  await page.getByRole("heading", { name: "Health" }).waitFor();
  await loadNotoSans();
  await save("dashboard", page);

  await page.getByRole("navigation").getByRole("link", { name: "Automation rules" }).click();
  await page.getByRole("link", { name: "No invite links" }).click();
  await page.getByRole("button", { name: "Save rule" }).waitFor();
  await loadNotoSans();
  await save("rule-builder", page);
}

async function runCommand(line: string): Promise<void> {
  await page.locator("#composer").fill(line);
  await page.keyboard.press("Enter");
}

async function save(name: string, subject: Page | Locator): Promise<void> {
  await page.mouse.move(0, 0);
  await subject.screenshot({ path: `docs/images/${name}.png`, animations: "disabled" });
}

/** Shows the current page in Noto Sans, so that the text looks the same whichever fonts the machine has. */
async function loadNotoSans(): Promise<void> {
  for (const style of ["400Regular", "600SemiBold", "700Bold"]) {
    const file = new URL(import.meta.resolve(`@expo-google-fonts/noto-sans/${style}/NotoSans_${style}.ttf`));
    // A string, because this file is type-checked without the DOM's types.
    await page.evaluate(`{
      const bytes = Uint8Array.from(atob("${await readFile(file, "base64")}"), (character) => character.charCodeAt(0));
      const font = new FontFace("Noto Sans", bytes, { weight: "${style.slice(0, 3)}" });
      document.documentElement.style.setProperty("--sans", '"Noto Sans", "Noto Color Emoji", sans-serif');
      font.load().then(() => void document.fonts.add(font));
    }`);
  }
}
