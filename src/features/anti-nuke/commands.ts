import { command, type GuildContext, mention, option, type Permission, timestamp } from "edgewise";
import {
  computePermissions,
  fetchRoleHierarchy,
  findHighestRole,
  findMissingPermissions,
  isAbove,
  isStaffRole,
  mentionWithName,
  type RoleHierarchy,
} from "edgewise/members";
import { buildButtons, serverOwnerGuards } from "./components.ts";
import { antiNukeSettings, modes } from "./settings.ts";
import { suspensions } from "./store.ts";
import { describeSuspension } from "./views.ts";

/** A message holds five rows of buttons. */
const maxShown = 5;

export const antiNukeCommand = command({
  name: "antinuke",
  description: "Turn anti-nuke on or off, or restore the roles that it removed. Only for the server owner",
  permissions: ["Administrator"],
  ...serverOwnerGuards,
  private: true,
  options: { mode: option.choice("What to do when someone deletes or bans in bulk", modes).optional() },
  async run(ctx, { mode: chosen }) {
    const { t, settings } = ctx;
    if (chosen) await settings.save(antiNukeSettings, { ...settings.get(antiNukeSettings), mode: chosen }, ctx.user.id);
    const { mode } = settings.get(antiNukeSettings);
    const hierarchy = await fetchRoleHierarchy(ctx);
    const states = {
      off: t("Anti-nuke is off. To turn it on, choose a `mode`."),
      alert: t("Anti-nuke is on. If someone deletes or bans in bulk, I'll alert you."),
      remove: t("Anti-nuke is on. If someone deletes or bans in bulk, I'll remove their staff roles and alert you."),
    };
    const warnings = mode === "off" ? [] : await listWarnings(ctx, hierarchy, mode === "remove");
    const open = suspensions.entries(ctx).slice(0, maxShown);
    return {
      content: [states[mode], t("You can change the limits and the trusted list in `/config`."), ...warnings].join(
        "\n",
      ),
      embeds: open.map(([userId, suspension]) => {
        const heading = `${mentionWithName(userId, suspension.name)} · ${timestamp(suspension.since)}`;
        return { description: [heading, ...describeSuspension(ctx, hierarchy, suspension)].join("\n") };
      }),
      components: open.flatMap(([userId, { name }]) => buildButtons(ctx, userId, name)),
    };
  },
});

async function listWarnings(ctx: GuildContext, hierarchy: RoleHierarchy, removesRoles: boolean): Promise<string[]> {
  const { t } = ctx;
  const { server, bot } = hierarchy;
  const { online, missingCapabilities } = await ctx.companion.state();
  const needed: Permission[] = removesRoles ? ["ViewAuditLog", "ManageRoles"] : ["ViewAuditLog"];
  const permissions = findMissingPermissions(computePermissions(server, bot), needed);
  const ownRole = findHighestRole(server, bot);
  const tooHigh = server.roles.filter(
    (role) => isStaffRole(hierarchy, role.id) && !bot.member.roles.includes(role.id) && isAbove(role, ownRole),
  );
  const warnings = [
    permissions.length > 0 &&
      t("I'm missing {permissions}. An admin can update my role in Server Settings → Roles.", {
        permissions: { permissions },
      }),
    removesRoles &&
      tooHigh.length > 0 &&
      t("I can't remove {roles}. In Server Settings → Roles, move my role higher.", {
        roles: { list: tooHigh.map(({ id }) => mention.role(id)) },
      }),
    !online && t("My live connection to Discord is offline, so I only check the audit log every 10 minutes."),
    online &&
      missingCapabilities.includes("serverEvents") &&
      t("I only check the audit log every 10 minutes until whoever hosts this bot updates its companion service."),
  ];
  return warnings.flatMap((warning) => (warning ? `⚠️ ${warning}` : []));
}
