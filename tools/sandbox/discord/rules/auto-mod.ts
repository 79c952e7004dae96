import {
  AutoModerationActionType as ActionType,
  AutoModerationRuleEventType as EventType,
  AutoModerationRuleKeywordPresetType as PresetType,
  AutoModerationRuleTriggerType as TriggerType,
} from "discord-api-types/v10";
import * as z from "zod";
import { invalid } from "../world/errors.ts";
import { distinct, id, int, parse, text, withoutNulls } from "./parse.ts";

/** Rust's regex syntax has no lookaround and no backreferences. */
const regex = text(1, 260).refine((pattern) => {
  try {
    return compileRegex(pattern) && !/\(\?<?[=!]|\\[1-9k]/.test(pattern);
  } catch {
    return false;
  }
}, "Invalid regex syntax.");

/** Discord's patterns ignore case by default. */
export function compileRegex(pattern: string): RegExp {
  return new RegExp(pattern.replace(/^\(\?i\)/, ""), "giu");
}

const keywords = (max: number): z.ZodType<string[]> => z.array(text(1, 60)).max(max).default([]);
const ids = (max: number): z.ZodType<string[]> => z.array(id).max(max).refine(distinct, "Has duplicates.").default([]);

const keywordMetadata = z.object({
  keyword_filter: keywords(1000),
  regex_patterns: z.array(regex).max(10).default([]),
  allow_list: keywords(100),
});

const metadataSchemas = {
  [TriggerType.Keyword]: keywordMetadata,
  [TriggerType.Spam]: z.object({}),
  [TriggerType.KeywordPreset]: z.object({
    presets: z.array(z.enum(PresetType)).refine(distinct, "Has duplicates."),
    allow_list: keywords(1000),
  }),
  [TriggerType.MentionSpam]: z.object({
    mention_total_limit: int(0, 50),
    mention_raid_protection_enabled: z.boolean().default(false),
  }),
  [TriggerType.MemberProfile]: keywordMetadata,
};

const action = z.discriminatedUnion("type", [
  z.object({
    type: z.literal(ActionType.BlockMessage),
    metadata: z.object({ custom_message: text(0, 150).optional() }).default({}),
  }),
  z.object({ type: z.literal(ActionType.SendAlertMessage), metadata: z.object({ channel_id: id }) }),
  z.object({ type: z.literal(ActionType.Timeout), metadata: z.object({ duration_seconds: int(0, 2_419_200) }) }),
  z.object({ type: z.literal(ActionType.BlockMemberInteraction), metadata: z.object({}).default({}) }),
]);

const rule = z.object({
  name: text(1, 100),
  event_type: z.enum(EventType),
  trigger_type: z.enum(TriggerType),
  trigger_metadata: z.unknown().default({}),
  actions: z.array(action).min(1).max(5),
  enabled: z.boolean().default(false),
  exempt_roles: ids(20),
  exempt_channels: ids(50),
});

const allowedActions: Readonly<Record<TriggerType, readonly ActionType[]>> = {
  [TriggerType.Keyword]: [ActionType.BlockMessage, ActionType.SendAlertMessage, ActionType.Timeout],
  [TriggerType.Spam]: [ActionType.BlockMessage, ActionType.SendAlertMessage],
  [TriggerType.KeywordPreset]: [ActionType.BlockMessage, ActionType.SendAlertMessage],
  [TriggerType.MentionSpam]: [ActionType.BlockMessage, ActionType.SendAlertMessage, ActionType.Timeout],
  [TriggerType.MemberProfile]: [ActionType.BlockMemberInteraction, ActionType.SendAlertMessage],
};

export type RuleFields = Omit<z.output<typeof rule>, "trigger_metadata"> & {
  trigger_metadata: z.output<(typeof metadataSchemas)[TriggerType]>;
};

/** Parses a whole AutoMod rule. For an edit, pass the old rule with the changes applied. */
export function parseRule(input: unknown): RuleFields {
  const fields = parse(rule, withoutNulls(input));
  const { trigger_type: trigger, event_type, actions, exempt_channels } = fields;
  const isProfileRule = trigger === TriggerType.MemberProfile;
  if (event_type !== (isProfileRule ? EventType.MemberUpdate : EventType.MessageSend)) {
    invalid("event_type", "Not valid for this trigger type.");
  }
  if (!actions.every(({ type }) => allowedActions[trigger].includes(type))) {
    invalid("actions", "Not valid for this trigger type.");
  }
  if (isProfileRule && exempt_channels.length > 0) invalid("exempt_channels", "Not valid for this trigger type.");
  return { ...fields, ...parse(z.object({ trigger_metadata: metadataSchemas[trigger] }), fields) };
}
