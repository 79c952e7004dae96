import { AutoModerationActionType as ActionType, type APIAutoModerationRule } from "discord-api-types/v10";
import * as z from "zod";
import { parseRule } from "../../rules/auto-mod.ts";
import { refuse } from "../../world/errors.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";

const anyObject = z.record(z.string(), z.unknown());

function listRules(call: Call): APIAutoModerationRule[] {
  call.need("ManageGuild");
  return call.guild.autoMod.rules;
}

function getRule(call: Call): APIAutoModerationRule {
  return listRules(call).find(({ id }) => id === call.id("rule")) ?? refuse("unknownAutoModRule");
}

function assertCanSave(call: Call, fields: unknown): void {
  const { actions, exempt_roles, exempt_channels } = parseRule(fields);
  call.need("ManageGuild");
  if (actions.some(({ type }) => type === ActionType.Timeout || type === ActionType.BlockMemberInteraction)) {
    call.need("ModerateMembers");
  }
  const { guild, world } = call;
  const alertChannels = actions.flatMap(({ metadata }) => ("channel_id" in metadata ? metadata.channel_id : []));
  const channelsExist = [...exempt_channels, ...alertChannels].every((id) => world.channels.get(id)?.guild === guild);
  if (!channelsExist || !exempt_roles.every((id) => guild.roleById(id))) refuse("unknownReference");
}

export const autoModRoutes: Route[] = [
  route("GET /guilds/:guild/auto-moderation/rules", listRules),
  route("GET /guilds/:guild/auto-moderation/rules/:rule", getRule),

  route("POST /guilds/:guild/auto-moderation/rules", (call) => {
    const fields = call.body(anyObject);
    assertCanSave(call, fields);
    return call.guild.autoMod.create(fields, call.cause);
  }),

  route("PATCH /guilds/:guild/auto-moderation/rules/:rule", (call) => {
    const rule = getRule(call);
    const changes = call.body(anyObject);
    assertCanSave(call, { ...rule, ...changes, trigger_type: rule.trigger_type });
    call.guild.autoMod.edit(rule, changes, call.cause);
    return rule;
  }),

  route("DELETE /guilds/:guild/auto-moderation/rules/:rule", (call) => {
    call.guild.autoMod.delete(getRule(call), call.cause);
  }),
];
