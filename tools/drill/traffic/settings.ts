import { getPagePath, parseForm } from "../../../test/support/dashboard.ts";
import type { Request } from "../evidence.ts";
import { DISCORD_TROUBLE, TRY_AGAIN } from "../journal.ts";
import { createBrowserFactory } from "./remote.ts";
import { configure, openSettings, type Workload, type WorkloadContext, withRetries } from "./workload.ts";

const [FEATURE, SECTION, FIELD] = ["ai", "AI chat", "Daily token budget"];
const AMPLE = 900_000_000;

/** An admin goes through `/config` or the dashboard, and changes a number that disturbs no other traffic. */
export async function settings({ sandbox, guild, journal }: WorkloadContext): Promise<Workload> {
  await configure(guild, FEATURE, SECTION, { [FIELD]: String(AMPLE) });
  const saves: { value: string; attempt: Request }[] = [
    { value: String(AMPLE), attempt: { from: 0, to: 0, told: "done" } },
  ];
  const label = (part: string): string => `The ${part} of /config in ${guild.name}`;

  const openBrowser = await createBrowserFactory(sandbox, guild.admin);

  async function inDiscord(value: string): Promise<Request | undefined> {
    const { told, reply: panel } = await journal.ask(label("command"), { done: /Moderation/ }, (wait) =>
      guild.admin.run("config", {}, wait),
    );
    if (told !== "done" || !panel) return undefined;
    const page = await journal.ask(label("menu"), { done: RegExp(FIELD) }, (wait) => panel.select(FEATURE, wait));
    if (page.told !== "done") return undefined;
    const { reply: form } = await journal.ask(label("button"), { done: /^$/ }, (wait) =>
      panel.click(`Edit ${SECTION}`, wait),
    );
    if (!form?.modal) return undefined;
    return journal.ask(label("form"), { done: /Saved/, unsure: TRY_AGAIN }, (wait) =>
      form.submit({ [FIELD]: value }, wait),
    );
  }

  async function onDashboard(value: string): Promise<Request | undefined> {
    const browser = openBrowser();
    const page = await journal.call(`The settings page of ${guild.name}`, { done: RegExp(FIELD) }, async () => {
      return (await browser.get(getPagePath(guild, `/settings/${FEATURE}`))).html;
    });
    if (page.told !== "done") return undefined;
    const { action, fields } = parseForm(page.text, `/sections/${FEATURE}`);
    // Loading the page after a successful save can fail with any of these.
    const reading = { done: /Saved/, unsure: RegExp(`${TRY_AGAIN.source}|${DISCORD_TROUBLE.source}`) };
    return journal.call(`The dashboard's form in ${guild.name}`, reading, async () => {
      return (await browser.post(action, { ...fields, "field.dailyTokens": value })).text;
    });
  }

  return {
    async step(random, serial): Promise<void> {
      const value = String(AMPLE + serial);
      const attempt = await random.pick([inDiscord, onDashboard])(value);
      if (attempt) saves.push({ value, attempt });
    },
    async addEvidence(evidence): Promise<void> {
      const { modal } = await withRetries(() => openSettings(guild, FEATURE, SECTION));
      const query = "select value->>'dailyTokens' as value from guild_settings where guild_id = $1 and section = $2";
      const [row] = await sandbox.sql<{ value: string }>(query, [guild.id, FEATURE]);
      evidence.settings.push({
        subject: `${FIELD} in ${guild.name}`,
        saves: saves.map(({ value, attempt: { from, to, told } }) => ({ value, from, to, told })),
        shown: String(modal?.fields.find((field) => field.label === FIELD)?.prefill),
        recorded: String(row?.value),
      });
    },
  };
}
