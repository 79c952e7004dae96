import type { FieldValues, Guild, Reply } from "../sandbox/discord/index.ts";

interface Titled {
  readonly id: string;
  readonly title: string;
}

interface Section extends Titled {
  readonly serverOwnerOnly?: boolean;
}

/** Fills in a settings section of one of the `features` through `/config`, as the admin or, if need be, the owner. */
export async function fillInSettings(
  features: readonly (Titled & { readonly settings?: readonly Section[] })[],
  guild: Guild,
  sectionId: string,
  values: FieldValues,
): Promise<Reply> {
  for (const feature of features) {
    const section = feature.settings?.find(({ id }) => id === sectionId);
    if (!section) continue;
    let overview = await (section.serverOwnerOnly ? guild.owner : guild.admin).run("config");
    while (!overview.text.includes(`**${feature.title}**`)) overview = await overview.click("Next");
    const page = await overview.select(feature.id);
    const saved = await (await page.click(`Edit ${section.title}`)).submit(values);
    if (!saved.text.includes("Saved")) throw new Error(`The settings were refused: ${saved.text}`);
    return saved;
  }
  throw new Error(
    `No feature has the settings section "${sectionId}". Is it listed under \`settings\` in the manifest?`,
  );
}
