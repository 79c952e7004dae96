import { type GuildContext, reportFailure, type StatusLine } from "../../framework/index.ts";
import { getUsage } from "./budget.ts";
import { featureId } from "./settings.ts";
import { parseSetup } from "./setup.ts";

export function getStatus(ctx: GuildContext): StatusLine[] {
  if (!ctx.settings.isOn(featureId)) return [];
  const label = ctx.t("AI chat");
  try {
    const setup = parseSetup(ctx.config);
    const usage = { ...getUsage(ctx, setup), model: setup.chat.model };
    return [{ label, value: ctx.t("{used} of {budget} tokens used today (model: `{model}`)", usage) }];
  } catch (error) {
    return [{ label, value: reportFailure(ctx, error) }];
  }
}
