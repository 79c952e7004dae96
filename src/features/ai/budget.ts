import { type Cooldown, counter, type GuildContext, getToday, minute, UserError } from "../../framework/index.ts";
import { aiSettings } from "./settings.ts";
import { parseSetup, type Setup } from "./setup.ts";

export const requestLimit: Cooldown = { name: "ai", per: "user", uses: 10, window: minute };

/** Tokens used, keyed by the server's local date. */
const tokens = counter("ai.tokens");

export function getUsage(ctx: GuildContext, { max_daily_tokens = Infinity }: Setup): { used: number; budget: number } {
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
