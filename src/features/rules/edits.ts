import { day, type GuildContext, type GuildEvent, localMap, minute } from "../../framework/index.ts";
import type { Rule, SavedRule } from "./format.ts";
import type { Happening } from "./happening.ts";
import { beforeNextDelay, effectOf, isEssential } from "./priority.ts";

/** An edit can reach the companion late, after it has reconnected. */
const maxEditAge = 5 * minute;

/** The messages that a rule has run for, by rule and message. */
const handled = localMap<true>("rules.handled", { lifetime: 30 * day });

/** Discord also sends an update when a link preview arrives or a message is pinned, with the time of any old edit. */
export function isFreshEdit({ editedAt, at }: GuildEvent<"messageUpdate">): boolean {
  return editedAt !== null && editedAt > at - maxEditAge;
}

/** An edit must not get around a rule that moderates or reports. A rule that only chats ignores edits. */
function watchesEdits({ steps }: Rule): boolean {
  return steps.some((step) => isEssential(step) || step.type === "log");
}

/** Of the rules that match a new or edited message, those that should run. Each runs in full only once for it. */
export function selectForMessage(ctx: GuildContext, matched: readonly SavedRule[], message: Happening): SavedRule[] {
  return matched.flatMap((saved) => {
    if (!watchesEdits(saved.rule)) return message.isEdit ? [] : saved;
    const key = `${saved.id}/${message.messageId}`;
    if (!handled.get(ctx, key)) {
      handled.set(ctx, key, true);
      return saved;
    }
    // The message is still there, so deleting it may have failed the first time.
    const steps = beforeNextDelay(saved.rule.steps).filter((step) => effectOf(step) === "deletion");
    return steps.length > 0 ? { ...saved, rule: { ...saved.rule, steps } } : [];
  });
}
