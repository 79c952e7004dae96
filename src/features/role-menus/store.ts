import { cachedList, type GuildContext, UserError } from "edgewise";
import { type Menu, menuTable } from "./schema.ts";

export const menus = cachedList("role-menus", menuTable, { omit: ["updatedBy"], savedAt: "updatedAt" });

export async function getMenu(ctx: GuildContext, id: string): Promise<Menu> {
  const menu = await menus.find(ctx, id);
  if (!menu) throw new UserError("This role menu no longer exists. Ask a moderator for the role instead.");
  return menu;
}
