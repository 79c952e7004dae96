import * as z from "zod";
import { day, field, type GuildContext, type Member, minute, settingsSection } from "../../framework/index.ts";
import type { Rule } from "./rule.ts";

export const featureId = "auto-role";

export const autoRoleSettings = settingsSection({
  id: "auto-role",
  title: "Auto-role",
  description: "Which role gives way to which, and what that takes",
  schema: z
    .object({
      fromRole: field
        .role("From role", { hint: "Only its holders are promoted, and they lose it", grantable: true })
        .optional(),
      toRole: field.role("To role", { access: "earned" }).optional(),
      needs: field
        .choice("Promote by", {
          either: "Time or messages, whichever comes first",
          both: "Time and messages",
          age: "Time alone",
          messages: "Messages alone",
        })
        .default("either"),
      minAge: field.duration("Time in the server", { hint: "Such as 3d or 12h", min: minute }).default(3 * day),
      minMessages: field.integer("Messages", { min: 1, max: 1_000_000 }).default(20),
    })
    .refine(({ fromRole, toRole }) => !fromRole === !toRole, "Choose both roles, or neither.")
    .refine(({ fromRole, toRole }) => !toRole || fromRole !== toRole, {
      path: ["toRole"],
      error: "Choose a different role from the first.",
    }),
});

export const exceptionSettings = settingsSection({
  id: "auto-role.exceptions",
  title: "Promotion exceptions",
  description: "Whom auto-role passes over, besides timed-out members",
  schema: z.object({
    roles: field.roles("Skip holders of", { hint: "Such as a Muted role" }).default([]),
  }),
});

/** Returns `undefined` while the feature is off or has no roles. */
export function getRule({ settings }: GuildContext): Rule | undefined {
  const { fromRole, toRole, ...thresholds } = settings.get(autoRoleSettings);
  if (!fromRole || !toRole || !settings.isOn(featureId)) return undefined;
  return { ...thresholds, fromRole, toRole, skippedRoles: settings.get(exceptionSettings).roles };
}

/** Whether auto-role promotes members out of this role, and the member already has the next one. */
export function hasOutgrown(ctx: GuildContext, { member }: Member, roleId: string): boolean {
  const { fromRole, toRole } = ctx.settings.get(autoRoleSettings);
  return roleId === fromRole && toRole !== undefined && member.roles.includes(toRole);
}
