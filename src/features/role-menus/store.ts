import * as z from "zod";
import {
  type GuildContext,
  type MemberContext,
  type SettingsSection,
  snowflake,
  UserError,
} from "../../framework/index.ts";

export const maxMenus = 50;

const menuSchema = z.object({
  id: z.string(),
  channelId: snowflake,
  messageId: snowflake,
  title: z.string(),
  text: z.string().optional(),
  roles: z.array(snowflake),
  look: z.enum(["buttons", "select"]),
  mode: z.enum(["toggle", "pick-one"]),
});
export type Menu = z.output<typeof menuSchema>;

const schema = z.object({ menus: z.array(menuSchema).default([]) });

/** Kept with the settings, so that a click costs no query. `/rolemenu` edits it, so it has no form in `/config`. */
const section: SettingsSection<typeof schema> = {
  id: "role-menus",
  title: "Role menus",
  description: "The menus that have been posted",
  schema,
};

export function listMenus({ settings }: Pick<GuildContext, "settings">): Menu[] {
  return settings.get(section).menus;
}

export function getMenu(ctx: GuildContext, id: string): Menu {
  const menu = listMenus(ctx).find((candidate) => candidate.id === id);
  if (!menu) throw new UserError("This role menu no longer exists. Ask a moderator for the role instead.");
  return menu;
}

/** Puts `menu` in the place of the one with this id, or with `undefined` removes it. */
export function replaceMenu(ctx: MemberContext, id: string, menu: Menu | undefined): Promise<void> {
  return ctx.lock("role-menus", async () => {
    await ctx.settings.load();
    const others = listMenus(ctx).filter((other) => other.id !== id);
    await ctx.settings.save(section, { menus: menu ? [...others, menu] : others }, ctx.user.id);
  });
}
