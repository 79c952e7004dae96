import type { APIRole, APIRoleColors } from "discord-api-types/v10";
import { resultFormat } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireRole } from "./lookup.ts";
import { assertHasChanges, auditReason, bits, flag, integer, role_id, text } from "./parameters.ts";

const name = text("The role's name", 100);
const roleParameters = {
  color: integer("The RGB color as a number, such as 16711680 for red, or 0 for no color", 0, 0xffffff).optional(),
  permissions: bits("The role's full set of permission bits. A new role defaults to those of @everyone").optional(),
  hoist: flag("Whether its members are displayed separately in the member list"),
  mentionable: flag("Whether anyone can mention the role"),
};

const results = resultFormat(
  "role",
  ({ id, name, colors, position, permissions, hoist, mentionable, managed }: APIRole) => ({
    id,
    name,
    color: colors.primary_color,
    position,
    permissions,
    hoist,
    mentionable,
    managed,
  }),
  ({ id, name, color, position, permissions, managed }) => [
    name,
    `ID: ${id}`,
    `position ${position}`,
    `color ${color}`,
    `permissions ${permissions}`,
    managed && "managed",
  ],
);

function toRoleColors(color: number | undefined): APIRoleColors | undefined {
  return color === undefined ? undefined : { primary_color: color, secondary_color: null, tertiary_color: null };
}

export const roleTools: Tool[] = [
  serverTool({
    name: "list_roles",
    description: "List the server's roles, highest first",
    effect: "reads",
    input: {},
    run: async ({ discord, guildId }) =>
      results.list((await discord.guilds.getRoles(guildId)).toSorted((a, b) => b.position - a.position)),
  }),

  serverTool({
    name: "create_role",
    description: "Create a role at the bottom of the role list",
    effect: "adds",
    input: { name, ...roleParameters },
    async run({ discord, guildId }, { color, ...rest }) {
      const settings = { ...rest, colors: toRoleColors(color) };
      return results.one(await discord.guilds.createRole(guildId, settings, auditReason), "Created");
    },
  }),

  serverTool({
    name: "edit_role",
    description: "Edit a role. Omitted settings stay unchanged",
    effect: "destroys",
    input: { role_id, name: name.optional(), ...roleParameters },
    async run(ctx, { role_id, color, ...rest }) {
      const changes = { ...rest, colors: toRoleColors(color) };
      assertHasChanges(changes);
      await requireRole(ctx, role_id);
      return results.one(await ctx.discord.guilds.editRole(ctx.guildId, role_id, changes, auditReason), "Updated");
    },
  }),

  serverTool({
    name: "delete_role",
    description: "Delete a role and remove it from all members. This can't be undone",
    effect: "destroys",
    input: { role_id },
    async run(ctx, { role_id }) {
      const { name } = await requireRole(ctx, role_id);
      await ctx.discord.guilds.deleteRole(ctx.guildId, role_id, auditReason);
      return { text: `Deleted ${name} | ID: ${role_id}`, data: { role_id } };
    },
  }),
];
