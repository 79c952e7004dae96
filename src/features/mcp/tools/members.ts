import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  changeRoles,
  displayName,
  ignoreDiscordErrors,
  isTimedOut,
  type Member,
  toMember,
  UserError,
} from "../../../framework/index.ts";
import { formatLines, serverTool, type Tool } from "../tool.ts";
import { requireMember, requireRole } from "./lookup.ts";
import { auditReason, id, integer, role_id, text, user_id } from "./parameters.ts";

interface MemberData {
  readonly id: string;
  readonly username: string;
  readonly display_name: string;
  readonly bot: boolean;
  readonly roles: string[];
  readonly joined_at: string | null;
  readonly timed_out_until: string | null;
}

function toMemberData(person: Member): MemberData {
  const { id, username, bot = false, member } = person;
  return {
    id,
    username,
    display_name: displayName(person),
    bot,
    roles: member.roles,
    joined_at: member.joined_at ?? null,
    timed_out_until: (isTimedOut(member) && member.communication_disabled_until) || null,
  };
}

function formatMember({ id, username, display_name, bot, roles, joined_at, timed_out_until }: MemberData): string {
  const parts = [
    `${username} | ID: ${id}`,
    display_name !== username && `shown as ${display_name}`,
    bot && "bot",
    `roles: ${roles.join(", ") || "none"}`,
    `joined ${joined_at}`,
    timed_out_until && `timed out until ${timed_out_until}`,
  ];
  return parts.filter(Boolean).join(" | ");
}

export const memberTools: Tool[] = [
  serverTool({
    name: "list_members",
    description: "List the members, in order of id",
    effect: "reads",
    input: { limit: integer("How many", 1, 1000).default(100), after: id("Only ids above this one").optional() },
    async run({ discord, guildId }, query) {
      const page = await ignoreDiscordErrors(discord.guilds.getMembers(guildId, query), Code.MissingAccess);
      if (!page)
        throw new UserError("The operator must turn on the Server Members Intent. get_member works without it.");
      const members = page.map(toMember).map(toMemberData);
      const next_after = members[query.limit - 1]?.id;
      const more = next_after ? `\nThere may be more: go on with after=${next_after}.` : "";
      return { text: formatLines(members, formatMember, "No members.") + more, data: { members, next_after } };
    },
  }),

  serverTool({
    name: "get_member",
    description: "Show a member's names, roles, join date and timeout",
    effect: "reads",
    input: { user_id },
    async run(ctx, { user_id }) {
      const member = toMemberData(await requireMember(ctx, user_id));
      return { text: formatMember(member), data: { member } };
    },
  }),

  serverTool({
    name: "assign_role",
    description: "Give a member a role",
    effect: "adds",
    input: { user_id, role_id },
    async run(ctx, { user_id, role_id }) {
      const { name } = await requireRole(ctx, role_id);
      await changeRoles(ctx, user_id, { add: [role_id] }, { ...auditReason, by: "staff" });
      return { text: `Gave ${name} to ${user_id}`, data: { user_id, role_id } };
    },
  }),

  serverTool({
    name: "remove_role",
    description: "Take a role from a member",
    effect: "destroys",
    input: { user_id, role_id },
    async run(ctx, { user_id, role_id }) {
      const { name } = await requireRole(ctx, role_id);
      await changeRoles(ctx, user_id, { remove: [role_id] }, { ...auditReason, by: "staff" });
      return { text: `Took ${name} from ${user_id}`, data: { user_id, role_id } };
    },
  }),

  serverTool({
    name: "set_nickname",
    description: "Set or clear a member's nickname",
    effect: "destroys",
    input: {
      user_id,
      nickname: z
        .union([z.literal(""), text("A nickname", 32)])
        .optional()
        .describe("The nickname. Empty or left out clears it"),
    },
    async run({ discord, guildId, config }, { user_id, nickname }) {
      const change = { nick: nickname || null };
      // The bot cannot outrank itself, so Discord has a separate endpoint for its own nickname.
      if (user_id === config.DISCORD_APPLICATION_ID)
        await discord.users.editCurrentGuildMember(guildId, change, auditReason);
      else await discord.guilds.editMember(guildId, user_id, change, auditReason);
      return {
        text: nickname ? `${user_id} is now called ${nickname}` : `${user_id} now has no nickname`,
        data: { user_id, nickname: change.nick },
      };
    },
  }),
];
