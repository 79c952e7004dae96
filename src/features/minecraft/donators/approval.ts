import { day, type GuildContext, hour, localMap, localValue, type Message } from "edgewise";
import { sendWithFallback } from "edgewise/messages";
import { minecraftSettings } from "../settings.ts";
import type { Findings } from "./plan.ts";

/** The signatures of the removals that staff have approved. */
export const approved = localMap<true>("minecraft.donators.approved", { lifetime: 12 * hour });
/** The signature of the removals that staff were last asked about. */
const asked = localValue<string>("minecraft.donators.asked", { lifetime: 7 * day });
/** Part of the idempotency key, so that the same removals can be asked about again later. */
const questionCount = localValue<number>("minecraft.donators.questions");

export function approve(ctx: GuildContext, signature: string): void {
  approved.set(ctx, signature, true);
  asked.delete(ctx);
}

/** Asks only once about the same removals. */
export async function askStaff(
  ctx: GuildContext,
  { signature }: Findings,
  buildQuestion: () => Promise<Message>,
): Promise<void> {
  const { staffChannel } = ctx.settings.get(minecraftSettings);
  if (!staffChannel || asked.get(ctx) === signature) return;
  const number = (questionCount.get(ctx) ?? 0) + 1;
  await sendWithFallback(ctx, staffChannel, await buildQuestion(), { once: `donators/${signature}/${number}` });
  asked.set(ctx, signature);
  questionCount.set(ctx, number);
}
