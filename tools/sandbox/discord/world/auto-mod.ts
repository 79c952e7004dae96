import {
  AutoModerationActionType as ActionType,
  type APIAutoModerationAction,
  AutoModerationRuleTriggerType,
} from "discord-api-types/v10";
import type { AuditAction } from "./audit-log.ts";
import type { Channel } from "./channel.ts";
import type { Member } from "./member.ts";

export interface AutoModHit {
  channel?: Channel;
  /** The rule's name. */
  rule?: string;
  /** By default the whole message. */
  keyword?: string;
  /** The rule also times them out, for this many seconds. */
  timeoutSeconds?: number;
}

/** A keyword rule blocks the member's message. Its audit log entries name the member as both actor and target. */
export function triggerAutoMod(member: Member, content: string, hit: AutoModHit): void {
  const { guild } = member;
  const { channel = guild.general, rule = "Blocked words", keyword = content, timeoutSeconds } = hit;
  const ruleId = guild.world.createId();
  const triggerType = AutoModerationRuleTriggerType.Keyword;

  function execute(action: APIAutoModerationAction, auditAction: AuditAction): void {
    if (guild.bot.can("ManageGuild")) {
      guild.dispatch("AUTO_MODERATION_ACTION_EXECUTION", {
        ...{ guild_id: guild.id, channel_id: channel.id, user_id: member.id },
        ...{ action, rule_id: ruleId, rule_trigger_type: triggerType },
        ...{ content, matched_keyword: keyword, matched_content: keyword },
      });
    }
    const options = {
      auto_moderation_rule_name: rule,
      auto_moderation_rule_trigger_type: String(triggerType),
      channel_id: channel.id,
    };
    guild.audit(auditAction, member, { by: member }, { options });
  }

  execute({ type: ActionType.BlockMessage, metadata: {} }, "AutoModerationBlockMessage");
  if (timeoutSeconds === undefined) return;
  member.edit({ timeoutUntil: new Date(guild.world.now() + timeoutSeconds * 1000) });
  const timeout = { type: ActionType.Timeout, metadata: { duration_seconds: timeoutSeconds } };
  execute(timeout, "AutoModerationUserCommunicationDisabled");
}
