import { field, type GuildContext, settingsSection } from "edgewise";
import * as z from "zod";

export const featureId = "join-roles";

export const joinRoleSettings = settingsSection({
  id: "join-roles",
  title: "Join roles",
  description: "Choose the roles that new members get",
  schema: z.object({
    roles: field
      .roles("Roles", {
        hint: "Given to new members after they accept the rules, if required. Existing members aren't affected",
        access: "open",
        max: 10,
      })
      .default([]),
  }),
});

/** Returns no roles while the feature is off. */
export function getJoinRoles({ settings }: GuildContext): string[] {
  return settings.isOn(featureId) ? settings.get(joinRoleSettings).roles : [];
}
