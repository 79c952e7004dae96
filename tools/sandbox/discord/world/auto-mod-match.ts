import {
  type APIAutoModerationRule,
  AutoModerationRuleKeywordPresetType as PresetType,
  AutoModerationRuleTriggerType as TriggerType,
} from "discord-api-types/v10";
import { compileRegex } from "../rules/auto-mod.ts";

export interface Match {
  keyword: string | null;
  content: string | null;
}

/** Discord publishes neither its word lists nor its spam model, so these placeholders trigger them. */
const PRESET_WORDS: Readonly<Record<PresetType, string>> = {
  [PresetType.Profanity]: "mockprofanity",
  [PresetType.SexualContent]: "mocksexual",
  [PresetType.Slurs]: "mockslur",
};
const SPAM_WORD = "mockspam";

/** Finds what in the text triggers the rule, if anything does. */
export function matchRule({ trigger_type, trigger_metadata }: APIAutoModerationRule, text: string): Match | undefined {
  const { keyword_filter = [], regex_patterns = [], presets = [], allow_list = [] } = trigger_metadata;
  const withoutKeyword = { keyword: null, content: null };
  if (trigger_type === TriggerType.Spam) return text.includes(SPAM_WORD) ? withoutKeyword : undefined;
  if (trigger_type === TriggerType.MentionSpam) {
    const mentioned = new Set(text.matchAll(/<@[!&]?(\d+)>/g).map(([, id]) => id));
    return mentioned.size > (trigger_metadata.mention_total_limit ?? 0) ? withoutKeyword : undefined;
  }
  const searched = allow_list.reduce((rest, keyword) => rest.replace(compileKeyword(keyword), " "), text);
  const keywords = [...keyword_filter, ...presets.map((preset) => PRESET_WORDS[preset])];
  const patterns = [
    ...keywords.map((keyword) => [keyword, compileKeyword(keyword)] as const),
    ...regex_patterns.map((pattern) => [pattern, compileRegex(pattern)] as const),
  ];
  for (const [keyword, pattern] of patterns) {
    const content = searched.match(pattern)?.[0];
    if (content !== undefined) return { keyword, content };
  }
  return undefined;
}

/** A keyword must be surrounded by whitespace, except at an end that has a wildcard. */
function compileKeyword(keyword: string): RegExp {
  const literal = keyword.replace(/^\*|\*$/g, "").replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const [start, end] = [keyword.startsWith("*") ? "\\S*" : "", keyword.endsWith("*") ? "\\S*" : ""];
  return new RegExp(`(?<!\\S)${start}${literal}${end}(?!\\S)`, "giu");
}
