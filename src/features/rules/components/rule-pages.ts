import { pager } from "../../../framework/index.ts";
import { loadRules } from "../store.ts";
import { formatRuleLine } from "../views.ts";

export const rulePages = pager({
  name: "rules.list",
  permissions: ["ManageGuild"],
  async load(ctx, { offset, limit }) {
    const all = await loadRules(ctx);
    const isOffline = all.length > 0 && !(await ctx.companion.state()).online;
    return {
      title: ctx.t("Automation rules"),
      lines: all.slice(offset, offset + limit).map((saved) => formatRuleLine(ctx, saved)),
      total: all.length,
      note: isOffline
        ? ctx.t("My live connection to Discord is offline, so only slash commands can trigger rules right now.")
        : undefined,
      empty: ctx.t("This server has no automation rules yet. Create one with `/rules add` or in the dashboard."),
    };
  },
});
