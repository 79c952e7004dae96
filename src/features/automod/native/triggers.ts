// Translates automod's settings into the triggers of Discord's AutoMod rules. Discord may block less than our own
// filters do, since they catch the rest, but it must not block what the settings allow.
import {
  type APIAutoModerationRuleTriggerMetadata,
  AutoModerationRuleTriggerType as TriggerType,
  AutoModerationRuleKeywordPresetType as WordList,
} from "discord-api-types/v10";
import { parseDomainEntry } from "../filters/domains.ts";
import type { FilterConfig, SettingsReader } from "../filters/index.ts";
import { automodSettings, resolveFilters } from "../settings.ts";
import { nativeSettings } from "./settings.ts";

export const ruleKinds = ["words", "domains", "lists", "mentions", "spam", "names"] as const;

export type RuleKind = (typeof ruleKinds)[number];

export interface Trigger {
  readonly type: TriggerType;
  /** It is missing if the allowed words don't fit in a rule, which then must not exist. */
  readonly metadata: APIAutoModerationRuleTriggerMetadata | undefined;
  /** How many words or domains Discord can't match, so that only our own filter does. */
  readonly omitted?: number;
}

const limits = { keywords: 1000, keywordLength: 60, allowed: 100, allowedInLists: 1000, patterns: 10, pattern: 260 };

const listsByChoice = {
  none: [],
  slurs: [WordList.Slurs],
  sexual: [WordList.SexualContent, WordList.Slurs],
  all: [WordList.Profanity, WordList.SexualContent, WordList.Slurs],
};

const choiceByPreset = { off: "none", relaxed: "none", standard: "slurs", strict: "all" } as const;

/** The triggers that these settings call for. There are none in watch mode. */
export function buildTriggers(settings: SettingsReader): Partial<Record<RuleKind, Trigger>> {
  const config = resolveFilters(settings);
  const { preset, watchMode } = settings.get(automodSettings);
  const { enabled, wordLists, spam, names } = settings.get(nativeSettings);
  if (!config || watchMode || !enabled) return {};
  const { actions, words, nameWords, exceptions } = config;
  const isOn = (choice: typeof spam): boolean => (choice === "preset" ? preset === "strict" : choice === "on");
  return {
    words: actions.words && buildKeywordTrigger(TriggerType.Keyword, words, exceptions),
    domains: actions.links && buildDomainTrigger(config),
    lists: buildWordListTrigger(listsByChoice[wordLists === "preset" ? choiceByPreset[preset] : wordLists], exceptions),
    mentions: actions.mentions && {
      type: TriggerType.MentionSpam,
      metadata: { mention_total_limit: config.mentionLimit, mention_raid_protection_enabled: false },
    },
    spam: isOn(spam) ? { type: TriggerType.Spam, metadata: {} } : undefined,
    names:
      actions.names && isOn(names)
        ? buildKeywordTrigger(TriggerType.MemberProfile, [...nameWords, ...words], exceptions)
        : undefined,
  };
}

/** To us, an asterisk is a wildcard only next to a letter or digit at either end. Discord can't match a literal one. */
const literalAsterisk = /(?!^\*[\p{L}\p{N}])(?!(?<=[\p{L}\p{N}\p{M}])\*$)\*/u;

function buildKeywordTrigger(
  type: TriggerType,
  entries: readonly string[],
  exceptions: readonly string[],
): Trigger | undefined {
  const words = toUniqueLowercase(entries);
  const keywords = words
    .filter((word) => word.length <= limits.keywordLength && !literalAsterisk.test(word))
    .slice(0, limits.keywords);
  if (keywords.length === 0) return undefined;
  // To Discord, only whitespace ends a word, so an exception needs wildcards to apply next to punctuation.
  const allowed = toUniqueLowercase(exceptions.map((word) => `*${word.replace(/^\*|\*$/g, "")}*`));
  // Our filter doesn't look for parts of words inside links.
  if (keywords.some((word) => word.startsWith("*"))) allowed.push("*://*");
  const metadata = fits(allowed, limits.allowed) ? { keyword_filter: keywords, allow_list: allowed } : undefined;
  return { type, metadata, omitted: words.length - keywords.length };
}

function buildWordListTrigger(presets: WordList[], exceptions: readonly string[]): Trigger | undefined {
  if (presets.length === 0) return undefined;
  const allowed = toUniqueLowercase(exceptions);
  const metadata = fits(allowed, limits.allowedInLists) ? { presets, allow_list: allowed } : undefined;
  return { type: TriggerType.KeywordPreset, metadata };
}

/** It uses regular expressions, because the keyword `*example.com*` would also match `counterexample.com`. */
function buildDomainTrigger({ blockedDomains, allowedDomains }: FilterConfig): Trigger | undefined {
  const blocked = blockedDomains.flatMap((entry) => parseDomainEntry(entry) ?? []);
  const allowedHosts = allowedDomains.flatMap((entry) => parseDomainEntry(entry)?.host ?? []);
  const overlaps = (a: string, b: string): boolean => `.${a}`.endsWith(`.${b}`) || `.${b}`.endsWith(`.${a}`);
  const groups: string[][] = [];
  for (const { host, path } of blocked) {
    if (allowedHosts.some((allowed) => overlaps(host, allowed))) continue;
    const address = `${host}${path}`.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const hasRoom = (group: readonly string[]): boolean =>
      buildLinkPattern([...group, address]).length <= limits.pattern;
    const group = groups.find(hasRoom);
    if (group) group.push(address);
    else if (groups.length < limits.patterns && hasRoom([])) groups.push([address]);
  }
  if (groups.length === 0) return undefined;
  const metadata = { regex_patterns: groups.map(buildLinkPattern) };
  return { type: TriggerType.Keyword, metadata, omitted: blocked.length - groups.flat().length };
}

function buildLinkPattern(addresses: readonly string[]): string {
  return String.raw`(?:^|[\s<(])https?://(?:[a-z0-9-]+\.)*(?:${addresses.join("|")})(?:[/?#\s>)]|$)`;
}

function toUniqueLowercase(words: readonly string[]): string[] {
  return [...new Set(words.map((word) => word.toLowerCase()))];
}

function fits(words: readonly string[], max: number): boolean {
  return words.length <= max && words.every((word) => word.length <= limits.keywordLength);
}
