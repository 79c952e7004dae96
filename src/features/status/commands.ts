import { colors, command } from "edgewise";
import { collectFindings } from "./findings.ts";

export const statusCommand = command({
  name: "status",
  description: "Show the bot's health and its pending tasks in this server",
  synonyms: ["diagnose", "health"],
  permissions: ["ManageGuild"],
  private: true,
  async run(ctx) {
    const findings = await collectFindings(ctx);
    const description = findings.map(({ label, value }) => `**${label}**: ${value}`).join("\n");
    const color = findings.some(({ isTrouble }) => isTrouble) ? colors.caution : colors.good;
    return { embeds: [{ title: ctx.t("Status"), description, color }] };
  },
});
