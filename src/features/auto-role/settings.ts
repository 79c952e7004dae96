import { day, field, type GuildContext, type Member, minute, settingsSection } from "edgewise";
import * as z from "zod";
import type { Rule } from "./rule.ts";

export const featureId = "auto-role";

export const autoRoleSettings = settingsSection({
  id: "auto-role",
  title: "Role promotion",
  description: "Choose the promotion roles and requirements",
  schema: z
    .object({
      fromRole: field
        .role("From role", {
          hint: "Members with this role can be promoted. They lose it once they're promoted",
          grantable: true,
        })
        .optional(),
      toRole: field.role("To role", { access: "earned" }).optional(),
      needs: field
        .choice("Promote based on", {
          either: "Time or messages, whichever comes first",
          both: "Time and messages",
          age: "Time only",
          messages: "Messages only",
        })
        .default("either"),
      minAge: field.duration("Time in the server", { hint: "For example, 3d or 12h", min: minute }).default(3 * day),
      minMessages: field.integer("Messages", { min: 1, max: 1_000_000 }).default(20),
    })
    .refine(({ fromRole, toRole }) => !fromRole === !toRole, "Choose both roles, or leave both empty.")
    .refine(({ fromRole, toRole }) => !toRole || fromRole !== toRole, {
      path: ["toRole"],
      error: "Choose two different roles.",
    }),
});

export const exceptionSettings = settingsSection({
  id: "auto-role.exceptions",
  title: "Promotion exceptions",
  description: "Exclude roles from promotion. Timed-out members are always excluded",
  schema: z.object({
    roles: field
      .roles("Excluded roles", { hint: "Members with any of these roles, such as Muted, won't be promoted" })
      .default([]),
  }),
});

/** Returns `undefined` while the feature is off or has no roles. */
export function getRule({ settings }: GuildContext): Rule | undefined {
  const { fromRole, toRole, ...thresholds } = settings.get(autoRoleSettings);
  if (!fromRole || !toRole || !settings.isOn(featureId)) return undefined;
  return { ...thresholds, fromRole, toRole, skippedRoles: settings.get(exceptionSettings).roles };
}

/** Whether members are promoted out of this role, and the member already has the next one. */
export function hasOutgrown(ctx: GuildContext, { member }: Member, roleId: string): boolean {
  const { fromRole, toRole } = ctx.settings.get(autoRoleSettings);
  return roleId === fromRole && toRole !== undefined && member.roles.includes(toRole);
}
