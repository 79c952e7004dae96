import {
  field,
  type GuildContext,
  hour,
  type MemberContext,
  minute,
  type Permission,
  postingPermissions,
  second,
  settingsSection,
  UserError,
} from "edgewise";
import { hasServerPermission } from "edgewise/members";
import * as z from "zod";
import { tiersField } from "./donators/tiers.ts";

export const featureId = "minecraft";

export const minecraftSettings = settingsSection({
  id: "minecraft",
  title: "Minecraft",
  description: "Choose the verified role and who handles chargebacks",
  schema: z
    .object({
      verifiedRole: field
        .role("Verified role", { hint: "Given to members who link their account with /verify", access: "proof" })
        .optional(),
      staffChannel: field
        .channel("Staff channel", {
          hint: "Chargeback alerts and donator sync confirmations are posted here",
          needs: postingPermissions,
        })
        .optional(),
      staffRoles: field
        .roles("Staff roles", {
          hint: "Roles that can handle chargebacks. If empty, anyone with the required permission can handle them",
          access: "staff",
        })
        .default([]),
      restrictedRole: field
        .role("Restricted role", { hint: "Replaces a member's roles after a chargeback", access: "proof" })
        .optional(),
    })
    .refine(
      ({ restrictedRole, verifiedRole, staffRoles }) =>
        !restrictedRole || ![verifiedRole, ...staffRoles].includes(restrictedRole),
      { path: ["restrictedRole"], error: "This can't be the same as the verified role or a staff role." },
    )
    .refine(({ restrictedRole, staffChannel }) => !restrictedRole || staffChannel, {
      path: ["staffChannel"],
      error: "Choose a channel so that staff are notified when a member is restricted.",
    }),
});

export const donatorSettings = settingsSection({
  id: "minecraft.donators",
  title: "Donators",
  description: "Choose the role for each donator tier",
  schema: z.object({
    tiers: tiersField.default([]),
    interval: field.duration("Check every", { min: 10 * second, max: hour, placeholder: "5m" }).default(5 * minute),
  }),
});

export function isDonatorSyncOn({ settings }: GuildContext): boolean {
  return settings.isOn(featureId) && settings.get(donatorSettings).tiers.length > 0;
}

/** Requires a staff role. If none is set, or all have been deleted, requires the `fallback` permission instead. */
export async function assertStaff(ctx: MemberContext, fallback: Permission): Promise<void> {
  const { staffRoles } = ctx.settings.get(minecraftSettings);
  if (staffRoles.some((id) => ctx.user.member.roles.includes(id))) return;
  const serverRoles = staffRoles.length > 0 ? await ctx.discord.guilds.getRoles(ctx.guildId) : [];
  const isStaff = !serverRoles.some(({ id }) => staffRoles.includes(id)) && (await hasServerPermission(ctx, fallback));
  if (!isStaff) throw new UserError("Only staff can do that. An admin can choose the staff roles in `/config`.");
}
