import { and, eq, getTableColumns, sql } from "drizzle-orm";
import { cachedQuery, type GuildContext, type MemberContext, UserError } from "../../framework/index.ts";
import { type Menu, menuTable } from "./schema.ts";

/** The server's menus, with the most recently saved one last. Cached, so that a click does not query Postgres. */
export const menus = cachedQuery<Menu[]>("role-menus", async (ctx) => {
  const { guildId, updatedBy, updatedAt, ...columns } = getTableColumns(menuTable);
  const rows = await ctx.db.select(columns).from(menuTable).where(eq(guildId, ctx.guildId)).orderBy(updatedAt);
  return rows.map((row) => ({ ...row, text: row.text ?? undefined }));
});

export async function getMenu(ctx: GuildContext, id: string): Promise<Menu> {
  const menu = (await menus.get(ctx)).find((candidate) => candidate.id === id);
  if (!menu) throw new UserError("This role menu no longer exists. Ask a moderator for the role instead.");
  return menu;
}

export function saveMenu(ctx: MemberContext, menu: Menu): Promise<void> {
  return menus.change(ctx, async (all) => {
    const set = { ...menu, text: menu.text ?? null, updatedBy: ctx.user.id, updatedAt: sql`now()` };
    await ctx.db
      .insert(menuTable)
      .values({ ...set, guildId: ctx.guildId })
      .onConflictDoUpdate({ target: [menuTable.guildId, menuTable.id], set });
    return [...all.filter(({ id }) => id !== menu.id), menu];
  });
}

export function deleteMenu(ctx: GuildContext, id: string): Promise<void> {
  return menus.change(ctx, async (all) => {
    await ctx.db.delete(menuTable).where(and(eq(menuTable.guildId, ctx.guildId), eq(menuTable.id, id)));
    return all.filter((menu) => menu.id !== id);
  });
}
