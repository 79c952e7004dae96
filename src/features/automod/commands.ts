import { command, group, type MemberContext, option } from "edgewise";
import type * as z from "zod";
import { describeNativeRules } from "./native/index.ts";
import { presetLabels } from "./presets.ts";
import { replayCommand } from "./replay/commands.ts";
import { automodSettings } from "./settings.ts";
import { buildStatusView } from "./status.ts";

function save(ctx: MemberContext, changes: Partial<z.input<typeof automodSettings.schema>>): Promise<void> {
  return ctx.settings.save(automodSettings, { ...ctx.settings.get(automodSettings), ...changes }, ctx.user.id);
}

export const automodCommand = group({
  name: "automod",
  description: "Protect this server from spam, scams and unwanted words",
  permissions: ["ManageGuild"],
  private: true,
  commands: [
    command({
      name: "preset",
      description: "Turn automod on or off, and choose how strict it is",
      help: "`standard` suits most servers. Anything that you have changed in `/config` is kept when you switch presets. To see what a preset would do before it deletes anything, turn on `/automod watch` first.",
      synonyms: ["antispam", "spam", "filter"],
      setsUp: true,
      options: { level: option.choice("How strict automod should be", presetLabels) },
      async run(ctx, { level }) {
        await save(ctx, { preset: level });
        if (level !== "off") return buildStatusView(ctx);
        return [
          ctx.t("Automod is now off. Your filter settings have been kept."),
          ...(await describeNativeRules(ctx)),
        ].join("\n");
      },
    }),
    command({
      name: "status",
      description: "Show what automod catches, and anything that is keeping it from working",
      setsUp: true,
      tool: { readOnly: true },
      run: buildStatusView,
    }),
    command({
      name: "watch",
      description: "Turn watch mode on or off. It reports what automod would do, without doing it",
      setsUp: true,
      options: { enabled: option.boolean("Whether automod should only report") },
      async run(ctx, { enabled }) {
        const { t } = ctx;
        await save(ctx, { watchMode: enabled });
        if (ctx.settings.isOn("automod")) return buildStatusView(ctx);
        return enabled
          ? t("Watch mode is on. Now choose a preset to try with `/automod preset`.")
          : t("Watch mode is off. Automod starts once you choose a preset with `/automod preset`.");
      },
    }),
    replayCommand,
  ],
});
