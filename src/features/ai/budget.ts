import { type Cooldown, counter, type GuildContext, minute, type StatusLine, UserError } from "edgewise";
import { getToday } from "edgewise/time";
import { aiSettings, featureId } from "./settings.ts";
import { parseSetup, type Setup } from "./setup.ts";

export const requestLimit: Cooldown = { name: "ai", per: "user", uses: 10, window: minute };

/** Tokens used, keyed by the server's local date. */
const tokens = counter("ai.tokens");

function getUsage(ctx: GuildContext, { max_daily_tokens = Infinity }: Setup): { used: number; budget: number } {
  const budget = Math.min(ctx.settings.get(aiSettings).dailyTokens, max_daily_tokens);
  return { used: tokens.get(ctx, getToday(ctx)), budget };
}

export function assertWithinBudget(ctx: GuildContext, setup: Setup): void {
  const { used, budget } = getUsage(ctx, setup);
  if (used < budget) return;
  throw budget === setup.max_daily_tokens
    ? new UserError(
        "This server has reached the daily AI limit set by whoever hosts this bot. Try again after midnight.",
      )
    : new UserError(
        "This server has used up today's AI budget. Try again after midnight, or ask an admin to raise it.",
      );
}

export function spendTokens(ctx: GuildContext, amount: number): void {
  tokens.add(ctx, getToday(ctx), Math.max(0, Math.ceil(amount)));
}

/** Throws if the AI is misconfigured or over budget, so that no job is started in vain. */
export function assertReady(ctx: GuildContext): void {
  assertWithinBudget(ctx, parseSetup(ctx.config));
}

/** The row in `/status`. If the AI is misconfigured, this throws and the row shows the error. */
export function getBudgetStatus(ctx: GuildContext): StatusLine[] {
  if (!ctx.settings.isOn(featureId)) return [];
  const setup = parseSetup(ctx.config);
  const usage = { ...getUsage(ctx, setup), model: setup.chat.model };
  return [{ label: ctx.t("AI chat"), value: ctx.t("{used} of {budget} tokens used today (model: `{model}`)", usage) }];
}
