import { type GuildContext, reportFailure, type StatusLine, type Translate } from "edgewise";
import { maxExemptChannels, maxExemptRoles } from "./exemptions.ts";
import { listWantedTriggers, type Plan, planRules } from "./plan.ts";
import { ruleRecords } from "./records.ts";
import { syncNativeRules } from "./sync.ts";
import type { RuleKind } from "./triggers.ts";

export interface NativeReport {
  /** The names of what Discord blocks for us. */
  readonly blocked: readonly string[];
  readonly problems: readonly string[];
}

/** Checks the rules in Discord, and starts a sync if they are out of date. An outage is reported as a problem. */
export async function inspectNativeRules(ctx: GuildContext): Promise<NativeReport> {
  const { t } = ctx;
  const isWanted = listWantedTriggers(ctx).length > 0;
  const hasRules = Object.values(ruleRecords.get(ctx) ?? {}).some(({ saved }) => saved);
  if (!isWanted && !hasRules) return { blocked: [], problems: [] };
  try {
    const plan = await planRules(ctx);
    if (plan.surplus.length > 0 || plan.rules.some(({ state }) => state !== "current")) syncNativeRules(ctx);
    return {
      blocked: plan.rules.filter(({ state }) => state !== "refused").map(({ kind }) => formatKind(t, kind)),
      problems: plan.obstacle ? [describeObstacle(t, plan.obstacle, hasRules)] : listProblems(t, plan),
    };
  } catch (error) {
    return { blocked: [], problems: [reportFailure(ctx, error)] };
  }
}

/** Lines for `/automod status` and `/automod preset`: what Discord blocks for us, and any problem. */
export async function describeNativeRules(ctx: GuildContext): Promise<string[]> {
  const { blocked, problems } = await inspectNativeRules(ctx);
  const summary = ctx.t("Blocked by Discord before they're posted: {rules}.", { rules: { list: blocked } });
  return [...(blocked.length > 0 ? [summary] : []), ...problems.map((problem) => `⚠️ ${problem}`)];
}

export async function buildNativeStatus(ctx: GuildContext): Promise<StatusLine[]> {
  const lines = await describeNativeRules(ctx);
  return lines.length > 0 ? [{ label: ctx.t("Discord's AutoMod"), value: lines.join("\n") }] : [];
}

function formatKind(t: Translate, kind: RuleKind): string {
  return {
    words: t("Blocked words"),
    domains: t("Blocked links"),
    lists: t("Discord's word lists"),
    mentions: t("Mass mentions"),
    spam: t("Suspected spam"),
    names: t("Blocked names"),
  }[kind];
}

function describeObstacle(t: Translate, obstacle: NonNullable<Plan["obstacle"]>, hasRules: boolean): string {
  switch (obstacle) {
    case "permission":
      return hasRules
        ? t(
            "I no longer have the Manage Server permission, so I can't update or remove my AutoMod rules, and they may still be blocking messages. Give my role that permission, or delete the rules in Server Settings → AutoMod.",
          )
        : t("To have Discord block messages before they're posted, give my role the Manage Server permission.");
    case "exemptRoles":
      return t(
        "I'm not using Discord's AutoMod, because it can exempt only {max} roles, including staff roles. My own filters still apply. To use it, exempt fewer roles.",
        { max: maxExemptRoles },
      );
    case "exemptChannels":
      return t(
        "I'm not using Discord's AutoMod, because it can exempt only {max} channels, including those in exempt categories. My own filters still apply. To use it, exempt fewer channels.",
        { max: maxExemptChannels },
      );
  }
}

function listProblems(t: Translate, { rules, skipped }: Plan): string[] {
  const missing = skipped.map(({ kind, reason }) =>
    reason === "slots"
      ? t(
          "{rule}: this server already has as many rules of this type as Discord allows, and I left them as they are. To use mine, delete one in Server Settings → AutoMod.",
          { rule: formatKind(t, kind) },
        )
      : t(
          "{rule}: your allowed words don't fit in a Discord rule, so I didn't create one. Shorten that list to use it.",
          {
            rule: formatKind(t, kind),
          },
        ),
  );
  const incomplete = rules.flatMap(({ kind, state, omitted }) => {
    const rule = formatKind(t, kind);
    if (state === "refused") return t("{rule}: Discord refused this rule. I'll try again every hour.", { rule });
    if (omitted === 0) return [];
    return t.plural(
      omitted,
      "{rule}: Discord can't handle {count} entry, so only my own filter checks for it.",
      "{rule}: Discord can't handle {count} entries, so only my own filter checks for them.",
      { rule },
    );
  });
  return [...missing, ...incomplete];
}
