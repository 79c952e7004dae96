import {
  day,
  type GuildContext,
  hour,
  localMap,
  localValue,
  type Message,
  sendWithFallback,
  tryOrLog,
} from "../../../framework/index.ts";
import { minecraftSettings } from "../settings.ts";
import type { Findings } from "./plan.ts";

// Both hold the signature of some removals.
const asked = localValue<string>("minecraft.donators.asked", { lifetime: 7 * day });
const approved = localMap<true>("minecraft.donators.approved", { lifetime: 12 * hour });
/** Tells a question from an earlier one about the same removals. */
const questionCount = localValue<number>("minecraft.donators.questions");

export function isApproved(ctx: GuildContext, signature: string): boolean {
  return approved.get(ctx, signature) === true;
}

export function approve(ctx: GuildContext, signature: string): void {
  approved.set(ctx, signature, true);
  asked.delete(ctx);
}

/** Asks once about the same removals. Returns false if the question should have been posted and was not. */
export async function askStaff(ctx: GuildContext, findings: Findings, question: Message): Promise<boolean> {
  const { staffChannel } = ctx.settings.get(minecraftSettings);
  ctx.log.warn("Donator roles are kept until staff approve their removal", { removals: findings.removals });
  if (!staffChannel || asked.get(ctx) === findings.signature) return true;
  const number = (questionCount.get(ctx) ?? 0) + 1;
  const once = `donators/${findings.signature}/${number}`;
  if (!(await tryOrLog(ctx, sendWithFallback(ctx, staffChannel, question, { once })))) return false;
  asked.set(ctx, findings.signature);
  questionCount.set(ctx, number);
  return true;
}
