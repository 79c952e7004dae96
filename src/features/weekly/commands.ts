import { command, minute } from "edgewise";
import { getToday } from "edgewise/time";
import { listDatesUpTo } from "./days.ts";
import { buildSummary } from "./views.ts";

export const weeklyCommand = command({
  name: "weekly",
  description: "Show the most active members in chat and voice over the last seven days",
  cooldown: { name: "weekly", per: "user", uses: 5, window: minute },
  tool: { readOnly: true },
  run: (ctx) => buildSummary(ctx, ctx.t("The last seven days"), listDatesUpTo(getToday(ctx), 7)),
});
