import { expect } from "../../harness.ts";

export const texts = (channel) => channel.messages.map(({ text }) => text).join("\n");

/** Fills in a settings form through the release's `/config`. */
export async function configure(guild, feature, section, values) {
  const page = await (await guild.admin.run("config")).select(feature);
  const saved = await (await page.click(`Edit ${section}`)).submit(values);
  expect(saved.text).toContain("Saved");
}
