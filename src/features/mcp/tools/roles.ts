import type { APIRole, APIRoleColors } from "discord-api-types/v10";
import { serverTool, type Tool, type ToolResult } from "../tool.ts";
import { requireRole } from "./lookup.ts";
import { assertHasChanges, auditReason, bits, flag, integer, role_id, text } from "./parameters.ts";

const name = text("The role's name", 100);
const roleParameters = {
  color: integer("As a number: 16711680 is red, 0 is none", 0, 0xffffff).optional(),
  permissions: bits("All its permission bits. A new role has those of @everyone unless given").optional(),
  hoist: flag("Whether its members are listed apart"),
  mentionable: flag("Whether anyone may ping it"),
};

type RoleData = Pick<
  APIRole,
  "id" | "name" | "color" | "position" | "permissions" | "hoist" | "mentionable" | "managed"
>;

function toRoleData({ id, name, colors, position, permissions, hoist, mentionable, managed }: APIRole): RoleData {
  return { id, name, color: colors.primary_color, position, permissions, hoist, mentionable, managed };
}

function formatRole({ id, name, color, position, permissions, managed }: RoleData): string {
  const note = managed ? " | managed" : "";
  return `${name} | ID: ${id} | position ${position} | color ${color} | permissions ${permissions}${note}`;
}

function buildResult(verb: string, role: APIRole): ToolResult {
  return { text: `${verb} ${formatRole(toRoleData(role))}`, data: { role: toRoleData(role) } };
}

function toRoleColors(color: number | undefined): APIRoleColors | undefined {
  return color === undefined ? undefined : { primary_color: color, secondary_color: null, tertiary_color: null };
}

export const roleTools: Tool[] = [
  serverTool({
    name: "list_roles",
    description: "List the roles, highest first",
    effect: "reads",
    input: {},
    async run({ discord, guildId }) {
      const roles = (await discord.guilds.getRoles(guildId))
        .map(toRoleData)
        .toSorted((a, b) => b.position - a.position);
      return { text: roles.map(formatRole).join("\n"), data: { roles } };
    },
  }),

  serverTool({
    name: "create_role",
    description: "Create a role, at the bottom of the list",
    effect: "adds",
    input: { name, ...roleParameters },
    run: async ({ discord, guildId }, { color, ...rest }) =>
      buildResult(
        "Created",
        await discord.guilds.createRole(guildId, { ...rest, colors: toRoleColors(color) }, auditReason),
      ),
  }),

  serverTool({
    name: "edit_role",
    description: "Change a role. What is left out stays as it is",
    effect: "destroys",
    input: { role_id, name: name.optional(), ...roleParameters },
    async run(ctx, { role_id, color, ...rest }) {
      const changes = { ...rest, colors: toRoleColors(color) };
      assertHasChanges(changes);
      await requireRole(ctx, role_id);
      return buildResult("Changed", await ctx.discord.guilds.editRole(ctx.guildId, role_id, changes, auditReason));
    },
  }),

  serverTool({
    name: "delete_role",
    description: "Delete a role, which all its members lose. This cannot be undone",
    effect: "destroys",
    input: { role_id },
    async run(ctx, { role_id }) {
      const { name } = await requireRole(ctx, role_id);
      await ctx.discord.guilds.deleteRole(ctx.guildId, role_id, auditReason);
      return { text: `Deleted ${name} | ID: ${role_id}`, data: { role_id } };
    },
  }),
];
