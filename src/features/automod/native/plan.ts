import {
  AutoModerationActionType as ActionType,
  type APIAutoModerationRule,
  AutoModerationRuleEventType as EventType,
  type RESTPostAPIAutoModerationRuleJSONBody,
  AutoModerationRuleTriggerType as TriggerType,
} from "discord-api-types/v10";
import { clip, type GuildContext, type Translate, withServerLocale } from "edgewise";
import { computePermissions, fetchRoleHierarchy, findMissingPermissions } from "edgewise/members";
import { fetchExemptChannels, listExemptRoles, maxExemptChannels, maxExemptRoles } from "./exemptions.ts";
import { hashRule, ruleRecords } from "./records.ts";
import { buildTriggers, type RuleKind, ruleKinds, type Trigger } from "./triggers.ts";

type Rule = APIAutoModerationRule;
type RuleBody = RESTPostAPIAutoModerationRuleJSONBody;

export interface PlannedRule {
  readonly kind: RuleKind;
  readonly body: RuleBody;
  readonly hash: string;
  readonly existing: Rule | undefined;
  /** `tampered` means that someone edited or deleted the rule in Discord. */
  readonly state: "current" | "outdated" | "tampered" | "refused";
  readonly omitted: number;
}

/** What has to happen for Discord's rules to match the settings. */
export interface Plan {
  /** Why there can be no rules at all. */
  readonly obstacle?: "permission" | "exemptRoles" | "exemptChannels";
  readonly rules: readonly PlannedRule[];
  readonly skipped: readonly { readonly kind: RuleKind; readonly reason: "exceptions" | "slots" }[];
  /** Rules of ours that aren't wanted. */
  readonly surplus: readonly Rule[];
}

/** Rules are recognized by these names after a lost reply, so they aren't translated. */
const ruleNames: Readonly<Record<RuleKind, string>> = {
  words: "Automod: blocked words",
  domains: "Automod: blocked links",
  lists: "Automod: Discord's word lists",
  mentions: "Automod: mass mentions",
  spam: "Automod: suspected spam",
  names: "Automod: blocked names",
};

const maxKeywordRules = 6;
const maxExplanationLength = 150;

export function listWantedTriggers({ settings }: GuildContext): (Trigger & { kind: RuleKind })[] {
  const triggers = settings.isOn("automod") ? buildTriggers(settings) : {};
  return ruleKinds.flatMap((kind) => (triggers[kind] ? { kind, ...triggers[kind] } : []));
}

/** Compares the server's rules with the settings. It changes nothing. */
export async function planRules(ctx: GuildContext): Promise<Plan> {
  const hierarchy = await fetchRoleHierarchy(ctx);
  if (findMissingPermissions(computePermissions(hierarchy.server, hierarchy.bot), ["ManageGuild"]).length > 0) {
    return { obstacle: "permission", rules: [], skipped: [], surplus: [] };
  }
  const all = await ctx.discord.guilds.getAutoModerationRules(ctx.guildId);
  const ours = all.filter(({ creator_id }) => creator_id === hierarchy.bot.id);
  const wanted = listWantedTriggers(ctx);
  const none = { rules: [], skipped: [], surplus: ours };
  if (wanted.length === 0) return none;

  const exemptions = { exempt_roles: listExemptRoles(ctx, hierarchy), exempt_channels: await fetchExemptChannels(ctx) };
  if (exemptions.exempt_roles.length > maxExemptRoles) return { ...none, obstacle: "exemptRoles" };
  if (exemptions.exempt_channels.length > maxExemptChannels) return { ...none, obstacle: "exemptChannels" };

  const takenSlots = all.filter((rule) => !ours.includes(rule)).map(({ trigger_type }) => trigger_type);
  const rules: PlannedRule[] = [];
  const skipped: Plan["skipped"][number][] = [];
  for (const trigger of wanted) {
    const { kind, type, metadata, omitted = 0 } = trigger;
    const hasSlot =
      takenSlots.filter((taken) => taken === type).length < (type === TriggerType.Keyword ? maxKeywordRules : 1);
    if (!metadata || !hasSlot) {
      skipped.push({ kind, reason: metadata ? "slots" : "exceptions" });
      continue;
    }
    takenSlots.push(type);
    const candidates = ours.filter(
      (rule) => rule.trigger_type === type && !rules.some(({ existing }) => existing === rule),
    );
    const body = buildBody(withServerLocale(ctx).t, trigger, exemptions);
    rules.push({ kind, body, omitted, ...(await compare(ctx, kind, body, candidates)) });
  }
  return { rules, skipped, surplus: ours.filter((rule) => !rules.some(({ existing }) => existing === rule)) };
}

/** A rule only blocks. Automod does the punishing, so that its protections and its log apply. */
function buildBody(
  t: Translate,
  { kind, type, metadata }: Trigger & { kind: RuleKind },
  exemptions: Pick<Rule, "exempt_roles" | "exempt_channels">,
): RuleBody {
  const common = {
    name: ruleNames[kind],
    enabled: true,
    trigger_type: type,
    trigger_metadata: metadata,
    ...exemptions,
  };
  if (kind === "names") {
    const actions = [{ type: ActionType.BlockMemberInteraction }];
    return { ...common, event_type: EventType.MemberUpdate, actions, exempt_channels: [] };
  }
  const explanation = {
    words: t("Your message contains a word that isn't allowed in this server."),
    lists: t("Your message contains a word that isn't allowed in this server."),
    domains: t("Your message contains a link that isn't allowed in this server."),
    mentions: t("Your message mentions too many people."),
    spam: t("Your message looks like spam."),
  }[kind];
  const block = {
    type: ActionType.BlockMessage,
    metadata: { custom_message: clip(explanation, maxExplanationLength) },
  };
  return { ...common, event_type: EventType.MessageSend, actions: [block] };
}

async function compare(
  ctx: GuildContext,
  kind: RuleKind,
  body: RuleBody,
  candidates: readonly Rule[],
): Promise<Pick<PlannedRule, "hash" | "existing" | "state">> {
  const hash = await hashRule(body);
  const record = ruleRecords.get(ctx)?.[kind];
  const existing =
    candidates.find(({ id }) => id === record?.saved?.id) ??
    candidates.find(({ name, trigger_type }) => name === body.name || trigger_type !== TriggerType.Keyword);
  if (record?.sent !== hash) return { hash, existing, state: "outdated" };
  if (!record.saved) return { hash, existing, state: "refused" };
  const isIntact = existing && (await hashRule(existing)) === record.saved.hash;
  return { hash, existing, state: isIntact ? "current" : "tampered" };
}
