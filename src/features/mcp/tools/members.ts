import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { changeRoles, displayName, ignoreDiscordErrors, type Member, UserError } from "edgewise";
import { isTimedOut, toMember } from "edgewise/members";
import * as z from "zod";
import { resultFormat, withNextPage } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireMember, requireRole } from "./lookup.ts";
import { after, auditReason, limit, role_id, text, user_id } from "./parameters.ts";

const results = resultFormat(
  "member",
  (user: Member) => ({
    id: user.id,
    username: user.username,
    display_name: displayName(user),
    bot: user.bot ?? false,
    roles: user.member.roles,
    joined_at: user.member.joined_at ?? null,
    timed_out_until: (isTimedOut(user.member) && user.member.communication_disabled_until) || null,
  }),
  ({ id, username, display_name, bot, roles, joined_at, timed_out_until }) => [
    username,
    `ID: ${id}`,
    display_name !== username && `shown as ${display_name}`,
    bot && "bot",
    `roles: ${roles.join(", ") || "none"}`,
    `joined ${joined_at}`,
    timed_out_until && `timed out until ${timed_out_until}`,
  ],
);

export const memberTools: Tool[] = [
  serverTool({
    name: "list_members",
    description: "List the server's members, sorted by ID",
    effect: "reads",
    input: { limit: limit(1000).default(100), after },
    async run({ discord, guildId }, query) {
      const page = await ignoreDiscordErrors(discord.guilds.getMembers(guildId, query), Code.MissingAccess);
      if (!page)
        throw new UserError("Ask whoever hosts this bot to turn on the Server Members Intent, or use get_member.");
      return withNextPage(results.list(page.map(toMember)), "after", page[query.limit - 1]?.user.id);
    },
  }),

  serverTool({
    name: "get_member",
    description: "Get a member's names, roles, join date and timeout",
    effect: "reads",
    input: { user_id },
    run: async (ctx, { user_id }) => results.one(await requireMember(ctx, user_id)),
  }),

  serverTool({
    name: "assign_role",
    description: "Add a role to a member",
    effect: "adds",
    input: { user_id, role_id },
    async run(ctx, { user_id, role_id }) {
      const { name } = await requireRole(ctx, role_id);
      await changeRoles(ctx, user_id, { add: [role_id] }, { ...auditReason, by: "staff" });
      return { text: `Added ${name} to ${user_id}`, data: { user_id, role_id } };
    },
  }),

  serverTool({
    name: "remove_role",
    description: "Remove a role from a member",
    effect: "destroys",
    input: { user_id, role_id },
    async run(ctx, { user_id, role_id }) {
      const { name } = await requireRole(ctx, role_id);
      await changeRoles(ctx, user_id, { remove: [role_id] }, { ...auditReason, by: "staff" });
      return { text: `Removed ${name} from ${user_id}`, data: { user_id, role_id } };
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
        .describe("The new nickname. Omit it or pass an empty string to clear it"),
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
