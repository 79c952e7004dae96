import {
  command,
  findMissingPermissions,
  localMap,
  type MemberContext,
  mention,
  option,
  second,
  UserError,
} from "../../../framework/index.ts";
import { musicSettings } from "../settings.ts";

/** By role ID. `/help` checks every music command at once, and they should share one call. */
const roleExists = localMap<boolean>("music.dj-role-exists", { lifetime: 30 * second });

/** DJ mode has no effect once its role is deleted. It would otherwise lock out every member, the DJs included. */
export async function assertDj(ctx: MemberContext): Promise<void> {
  const { djMode, djRole } = ctx.settings.get(musicSettings);
  if (!djMode || !djRole || djRole === ctx.guildId || ctx.user.member.roles.includes(djRole)) return;
  if (findMissingPermissions(ctx.permissions, ["Administrator"]).length === 0) return;
  const exists = await ctx.lock(
    "music.dj-role",
    async () => roleExists.get(ctx, djRole) ?? fetchRoleExists(ctx, djRole),
  );
  if (exists) throw new UserError("DJ mode is on, so that takes the {role} role.", { role: mention.role(djRole) });
}

async function fetchRoleExists(ctx: MemberContext, roleId: string): Promise<boolean> {
  // During an outage it is taken to exist, so that DJ mode holds and `/help` still works.
  const roles = await ctx.discord.guilds.getRoles(ctx.guildId).catch(() => undefined);
  const exists = roles?.some(({ id }) => id === roleId) ?? true;
  roleExists.set(ctx, roleId, exists);
  return exists;
}

export const djRole = command({
  name: "djrole",
  description: "Choose the role that controls the music in DJ mode",
  permissions: ["ManageGuild"],
  options: { role: option.role("The DJ role") },
  async run({ t, settings, user }, { role }) {
    await settings.save(musicSettings, { ...settings.get(musicSettings), djRole: role.id }, user.id);
    return t("The DJ role is now {role}.", { role: mention.role(role.id) });
  },
});

export const djMode = command({
  name: "djmode",
  description: "Turn DJ mode on or off",
  permissions: ["ManageGuild"],
  options: { on: option.boolean("Leave it out to switch").optional() },
  async run(ctx, { on }) {
    const { t, settings, user } = ctx;
    const current = settings.get(musicSettings);
    const djMode = on ?? !current.djMode;
    if (djMode && !current.djRole) throw new UserError("Choose a DJ role first, with `/djrole`.");
    if (djMode && current.djRole && !(await fetchRoleExists(ctx, current.djRole))) {
      throw new UserError("The DJ role was deleted. Choose a new one with `/djrole` first.");
    }
    await settings.save(musicSettings, { ...settings.get(musicSettings), djMode }, user.id);
    return djMode ? t("DJ mode is on: only DJs and administrators control the music.") : t("DJ mode is off.");
  },
});
