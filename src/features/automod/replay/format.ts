import { type MemberContext, type Translate, timestamp } from "edgewise";
import { formatAction } from "../actions.ts";
import { resolveFilters } from "../settings.ts";
import { applyDraft, type Draft } from "./draft.ts";
import type { MemberResult, Replay, Verdict } from "./replay.ts";
import { explainEmptyStore } from "./storage.ts";

// The wording that Discord and the dashboard share.

export function formatVerdict(t: Translate, verdict: Verdict, draft: Draft): string {
  if (Object.keys(draft).length === 0) return t("Flagged by the current settings");
  return {
    new: t("Newly flagged"),
    changed: t("Treated differently"),
    cleared: t("No longer flagged"),
    same: t("Flagged either way"),
  }[verdict];
}

/** Such as "Delete, 1 message → Warn, 3 messages". */
export function formatOutcome(t: Translate, result: Pick<MemberResult, "action" | "messageCount" | "before">): string {
  const { action, messageCount, before } = result;
  const messages = t.plural(messageCount, "{count} message", "{count} messages");
  const outcome = messageCount > 0 ? `${formatAction(t, action)}, ${messages}` : formatAction(t, action);
  return before ? `${formatOutcome(t, before)} → ${outcome}` : outcome;
}

/** Says what was checked, and anything that the admin needs to know to read the result. */
export async function summarizeReplay(ctx: MemberContext, draft: Draft, result: Replay): Promise<string> {
  const { t } = ctx;
  const { checked, since, groups, isApproximate } = result;
  if (since === undefined) return explainEmptyStore(ctx);
  const sentences = [
    t.plural(checked, "I checked {count} message sent since {time}.", "I checked {count} messages sent since {time}.", {
      time: timestamp(since, "f"),
    }),
    !resolveFilters(applyDraft(ctx, draft))
      ? t("The preset is Off, so no filter applies. Choose a preset to see what it would do.")
      : groups.length === 0 && t("Nobody would have been flagged."),
    isApproximate && t("There were too many invites or threads to look up, so some of these messages may be allowed."),
  ];
  return sentences.filter(Boolean).join(" ");
}

export function formatDisclaimer(t: Translate): string {
  return t(
    "A replay doesn't delete or punish anything. It leaves out escalation, and Discord's own word lists and spam detection.",
  );
}
