import { command, mention, option, UserError } from "edgewise";
import { fetchRoleExists } from "../guards.ts";
import { musicSettings } from "../settings.ts";

export const djRole = command({
  name: "djrole",
  description: "Choose the role that can control the music in DJ mode",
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
  options: { on: option.boolean("On or off. Leave empty to toggle").optional() },
  async run(ctx, { on }) {
    const { t, settings, user } = ctx;
    const current = settings.get(musicSettings);
    const djMode = on ?? !current.djMode;
    if (djMode && !current.djRole) throw new UserError("Choose a DJ role with `/djrole` first.");
    if (djMode && current.djRole && !(await fetchRoleExists(ctx, current.djRole))) {
      throw new UserError("The DJ role was deleted. Choose a new one with `/djrole` first.");
    }
    await settings.save(musicSettings, { ...settings.get(musicSettings), djMode }, user.id);
    return djMode ? t("DJ mode is on. Only DJs and administrators can control the music.") : t("DJ mode is off.");
  },
});
