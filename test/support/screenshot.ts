import { startSandbox } from "../../tools/sandbox/index.ts";
import { startPlayground } from "../../tools/sandbox/playground/index.ts";
import { launchChromium } from "./chromium.ts";
import { logInAs, populate } from "./dashboard-demo.ts";

// Retakes docs/images/playground.png and docs/images/dashboard.png from the running bot: `npm run screenshot`.
await using stack = new AsyncDisposableStack();
const sandbox = stack.adopt(await startSandbox(), ({ close }) => close());
const playground = stack.adopt(await startPlayground(sandbox, { port: 0 }), ({ close }) => close());
const browser = stack.use(await launchChromium());
const page = await browser.newPage({ viewport: { width: 1280, height: 790 }, deviceScaleFactor: 1.25 });

await page.goto(playground.url);
sandbox.guild.admin.joinVoice();
await page.getByRole("button", { name: "/ban user:@member" }).click();
await page.getByText("was unbanned").waitFor();
await page.locator("summary", { hasText: /^\/ban/ }).click();
await page.locator(".exchange pre").first().waitFor();
await page.getByLabel("Message #general").pressSequentially("/timeout user:@member duration:5m");
await page.mouse.move(0, 0);
await page.screenshot({ path: "docs/images/playground.png", animations: "disabled" });

const guild = sandbox.discord.createGuild({ name: "Example server" });
await populate(sandbox, guild);
stack.adopt(await sandbox.upstreams.companions.attach(guild), (companion) => companion.stop());
await page.emulateMedia({ colorScheme: "dark" });
await logInAs(page, sandbox, guild.admin);
await page.getByRole("link", { name: guild.name }).click();
await page.getByRole("heading", { name: "Health" }).waitFor();
await page.mouse.move(0, 0);
await page.screenshot({ path: "docs/images/dashboard.png" });
