import type { APIAutoModerationRule } from "discord-api-types/v10";
import { type GuildContext, persistedValue } from "edgewise";
import { hashText } from "edgewise/text";
import type { FilterId } from "../filters/index.ts";
import { type RuleKind, ruleKinds } from "./triggers.ts";

/** The outcome of the last attempt to save a rule. */
export interface RuleRecord {
  /** A hash of what was sent. */
  readonly sent: string;
  /** It is missing if Discord refused the rule. Discord may normalize a rule, so the hash is of its response. */
  readonly saved?: { readonly id: string; readonly hash: string };
}

export type RuleRecords = Partial<Record<RuleKind, RuleRecord>>;

export const recordsName = "automod.discord-rules";

/** It exists for as long as the server may have rules of ours. Whether a rule is ours depends only on its creator. */
export const ruleRecords = persistedValue<RuleRecords>(recordsName);

/** Discord's spam detection is a guess that no setting of ours describes, so it never leads to an incident. */
const filterByKind: Readonly<Record<RuleKind, FilterId | undefined>> = {
  words: "words",
  domains: "links",
  lists: "words",
  mentions: "mentions",
  spam: undefined,
  names: "names",
};

/** The filter that one of our rules stands for, or `undefined` for anyone else's rule. */
export function findNativeFilter(ctx: GuildContext, ruleId: string): FilterId | undefined {
  const records = ruleRecords.get(ctx);
  const kind = ruleKinds.find((each) => records?.[each]?.saved?.id === ruleId);
  return kind && filterByKind[kind];
}

/** Hashes a rule so that the order of its keys and lists makes no difference. */
export function hashRule(rule: Partial<APIAutoModerationRule>): Promise<string> {
  return hashText(toCanonicalText(rule));
}

function toCanonicalText(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "";
  const parts = Array.isArray(value)
    ? value.map(toCanonicalText)
    : Object.entries(value).map(([key, each]) => `${key}:${toCanonicalText(each)}`);
  return `[${parts.toSorted()}]`;
}
