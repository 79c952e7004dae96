import { day, type GuildContext, type GuildEvent, localMap, minute } from "edgewise";
import type { BotContext } from "./blocks/index.ts";
import type { Rule, SavedRule } from "./format.ts";
import { getEffect, getStepsBeforeDelay, isEssential } from "./priority.ts";
import type { TriggerEvent } from "./trigger-event.ts";

/** Leaves time for edits that arrive late because the companion had to reconnect. */
const maxEditAge = 5 * minute;

/** The messages that each rule has already run for, keyed by rule and message ID. */
const handled = localMap<true>("rules.handled", { lifetime: 30 * day });

/**
 * Discord also sends an update for link previews and pins. Those carry the time of an earlier edit, if there was one.
 */
export function isFreshEdit({ editedAt, at }: GuildEvent<"messageUpdate">): boolean {
  return editedAt !== null && editedAt > at - maxEditAge;
}

/** Rules that moderate or log also apply to edits, so that editing cannot bypass them. Other rules ignore edits. */
function watchesEdits(ctx: BotContext, { steps }: Rule): boolean {
  return steps.some((step) => isEssential(ctx, step) || step.type === "log");
}

/**
 * Chooses which of the matching rules to run for a new or edited message. A rule runs in full only once per message.
 */
export function selectForMessage(ctx: GuildContext, matched: readonly SavedRule[], message: TriggerEvent): SavedRule[] {
  return matched.flatMap((saved) => {
    if (!watchesEdits(ctx, saved.rule)) return message.isEdit ? [] : saved;
    const key = `${saved.id}/${message.messageId}`;
    if (!handled.get(ctx, key)) {
      handled.set(ctx, key, true);
      return saved;
    }
    // The message still exists, so the first attempt to delete it may have failed.
    const steps = getStepsBeforeDelay(saved.rule.steps).filter((step) => getEffect(ctx, step) === "deletion");
    return steps.length > 0 ? { ...saved, rule: { ...saved.rule, steps } } : [];
  });
}
