import * as z from "zod";
import { field, type GuildContext, settingsSection } from "../../framework/index.ts";

export const featureId = "join-roles";

export const joinRoleSettings = settingsSection({
  id: "join-roles",
  title: "Join roles",
  description: "The roles that new members get",
  schema: z.object({
    roles: field
      .roles("Roles", {
        hint: "For those who join from now on, once they pass any screening",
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
