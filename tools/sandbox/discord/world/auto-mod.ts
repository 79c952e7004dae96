import {
  AutoModerationActionType as ActionType,
  type APIAutoModerationAction,
  type APIAutoModerationRule,
  MessageType,
  AutoModerationRuleTriggerType as TriggerType,
} from "discord-api-types/v10";
import { parseRule } from "../rules/auto-mod.ts";
import { type AuditAction, listChanges } from "./audit-log.ts";
import { type Match, matchRule } from "./auto-mod-match.ts";
import type { Channel } from "./channel.ts";
import { ClientRefusal, DiscordError, refuse } from "./errors.ts";
import type { Cause, Guild } from "./guild.ts";
import type { Member } from "./member.ts";

type Rule = APIAutoModerationRule;

export interface AutoModHit {
  channel?: Channel;
  /** The rule's name. */
  rule?: string;
  /** By default the whole message. */
  keyword?: string;
  /** The rule also times them out, for this many seconds. */
  timeoutSeconds?: number;
}

/** AutoMod kept a message from being posted. */
export class BlockedByAutoMod extends ClientRefusal {}

const AUDIT_ACTIONS: Readonly<Record<ActionType, AuditAction>> = {
  [ActionType.BlockMessage]: "AutoModerationBlockMessage",
  [ActionType.SendAlertMessage]: "AutoModerationFlagToChannel",
  [ActionType.Timeout]: "AutoModerationUserCommunicationDisabled",
  [ActionType.BlockMemberInteraction]: "AutoModerationQuarantineUser",
};

/** A guild's AutoMod rules. It checks no permissions: the REST routes check the bot's before they call it. */
export class AutoMod {
  readonly rules: Rule[] = [];
  readonly #guild: Guild;

  constructor(guild: Guild) {
    this.#guild = guild;
  }

  /** `fields` has the shape of the REST route's body. */
  create(fields: unknown, cause: Cause = {}): Rule {
    const { id: guild_id, world, owner } = this.#guild;
    const parsed = parseRule(fields);
    const max = parsed.trigger_type === TriggerType.Keyword ? 6 : 1;
    if (this.rules.filter(({ trigger_type }) => trigger_type === parsed.trigger_type).length >= max) {
      const message = `Maximum number of rules with trigger type ${parsed.trigger_type} is ${max}`;
      const issue = { path: [], code: "AUTO_MODERATION_MAX_RULES_OF_TYPE_EXCEEDED", message };
      throw new DiscordError("tooManyAutoModRules", [issue]);
    }
    const rule = { ...parsed, id: world.createId(), guild_id, creator_id: (cause.by ?? owner).id };
    this.rules.push(rule);
    this.#dispatch("AUTO_MODERATION_RULE_CREATE", rule);
    this.#guild.audit("AutoModerationRuleCreate", rule, cause, { changes: listChanges({}, parsed) });
    return rule;
  }

  /** The trigger type and the creator never change. */
  edit(rule: Rule, changes: object, cause: Cause = {}): void {
    const before = { ...rule };
    Object.assign(rule, parseRule({ ...rule, ...changes, trigger_type: rule.trigger_type }));
    this.#dispatch("AUTO_MODERATION_RULE_UPDATE", rule);
    const changed = listChanges(before, rule);
    if (changed.length > 0) this.#guild.audit("AutoModerationRuleUpdate", rule, cause, { changes: changed });
  }

  delete(rule: Rule, cause: Cause = {}): void {
    if (this.#guild.isCommunity && rule.trigger_type === TriggerType.MentionSpam) refuse("mentionRuleRequired");
    this.rules.splice(this.rules.indexOf(rule), 1);
    this.#dispatch("AUTO_MODERATION_RULE_DELETE", rule);
    this.#guild.audit("AutoModerationRuleDelete", rule, cause, { changes: listChanges(rule, {}) });
  }

  /** Runs the rules on a message that is about to be sent or edited, and throws if one of them blocks it. */
  screen(member: Member, content: string, channel: Channel): void {
    if (channel.guild !== this.#guild || member.user.bot || member.can("ManageGuild")) return;
    const names = [member.name, member.user.displayName, member.nick].join("\n");
    const triggered = this.rules.filter((rule) => {
      if (!rule.enabled || isExempt(rule, member, channel)) return false;
      const isProfileRule = rule.trigger_type === TriggerType.MemberProfile;
      const match = matchRule(rule, isProfileRule ? names : content);
      if (match) execute(rule, member, match, isProfileRule ? { content: names } : { content, channel });
      return match !== undefined;
    });
    const blocks = ({ type }: APIAutoModerationAction): boolean =>
      type === ActionType.BlockMessage || type === ActionType.BlockMemberInteraction;
    const blocker = triggered.find(({ actions }) => actions.some(blocks));
    if (blocker) throw new BlockedByAutoMod(`The AutoMod rule "${blocker.name}" blocked this message`);
  }

  #dispatch(name: `AUTO_MODERATION_RULE_${"CREATE" | "UPDATE" | "DELETE"}`, rule: Rule): void {
    if (this.#guild.bot.can("ManageGuild")) this.#guild.dispatch(name, { ...rule });
  }
}

/** An exempt channel covers its threads. The docs don't say that a category covers its channels, so it doesn't here. */
function isExempt({ exempt_roles, exempt_channels }: Rule, member: Member, channel: Channel): boolean {
  const places = channel.isThread() ? [channel, channel.parent] : [channel];
  return (
    member.roles.values().some(({ id }) => exempt_roles.includes(id)) ||
    places.some(({ id }) => exempt_channels.includes(id))
  );
}

/** Takes a rule's actions. Their audit log entries name the member as both actor and target. */
function execute(
  rule: Pick<Rule, "id" | "name" | "trigger_type" | "actions">,
  member: Member,
  match: Match,
  { content, channel }: { content: string; channel?: Channel },
): void {
  const { guild } = member;
  for (const action of rule.actions) {
    const { duration_seconds: seconds, channel_id: alertChannelId } = action.metadata ?? {};
    if (seconds !== undefined) member.edit({ timeoutUntil: new Date(guild.world.now() + seconds * 1000) });
    const alert = { type: MessageType.AutoModerationAction, embeds: [{ description: content }] };
    guild.channels.find(({ id }) => id === alertChannelId)?.post(member.user, alert);
    if (guild.bot.can("ManageGuild")) {
      guild.dispatch("AUTO_MODERATION_ACTION_EXECUTION", {
        ...{ guild_id: guild.id, channel_id: channel?.id, user_id: member.id },
        ...{ action, rule_id: rule.id, rule_trigger_type: rule.trigger_type },
        ...{ content, matched_keyword: match.keyword, matched_content: match.content },
      });
    }
    const options = {
      auto_moderation_rule_name: rule.name,
      auto_moderation_rule_trigger_type: String(rule.trigger_type),
      ...(channel && { channel_id: channel.id }),
    };
    guild.audit(AUDIT_ACTIONS[action.type], member, { by: member }, { options });
  }
}

/** Reports that a keyword rule blocked the member's message, without the rule having to exist. */
export function triggerAutoMod(member: Member, content: string, hit: AutoModHit): void {
  const { guild } = member;
  const { channel = guild.general, rule: name = "Blocked words", keyword = content, timeoutSeconds } = hit;
  const actions: APIAutoModerationAction[] = [{ type: ActionType.BlockMessage, metadata: {} }];
  if (timeoutSeconds !== undefined) {
    actions.push({ type: ActionType.Timeout, metadata: { duration_seconds: timeoutSeconds } });
  }
  const rule = { id: guild.world.createId(), name, trigger_type: TriggerType.Keyword, actions };
  execute(rule, member, { keyword, content: keyword }, { content, channel });
}
