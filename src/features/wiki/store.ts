import { and, eq, sql } from "drizzle-orm";
import { cachedQuery, type GuildContext, plainLine, UserError } from "../../framework/index.ts";
import { type Site, siteTable } from "./schema.ts";

/** The most suggestions that Discord shows. */
const maxSites = 25;

export const sites = cachedQuery<Site[]>("wiki", ({ db, guildId }) => {
  const { id, title, api, preferred, createdAt } = siteTable;
  return db
    .select({ id, title, api, preferred })
    .from(siteTable)
    .where(eq(siteTable.guildId, guildId))
    .orderBy(createdAt);
});

/** Oldest first. */
export const getSites = sites.get;

export function findDefaultSite(all: readonly Site[]): Site | undefined {
  return all.findLast(({ preferred }) => preferred) ?? all[0];
}

/** Adding a site again replaces it, which is how it is renamed or made the default. */
export function saveSite(ctx: GuildContext, site: Site): Promise<void> {
  return sites.change(ctx, async (all) => {
    const others = all.filter(({ api }) => api !== site.api);
    if (others.some(({ title }) => title.toLowerCase() === site.title.toLowerCase())) {
      throw new UserError("This server already has a wiki named {title}. Choose a different name.", {
        title: plainLine(site.title),
      });
    }
    if (others.length >= maxSites) {
      throw new UserError("A server can have up to {max} wikis. Remove one with `/wikis remove` first.", {
        max: maxSites,
      });
    }
    await ctx.db
      .insert(siteTable)
      .values({ ...site, guildId: ctx.guildId })
      .onConflictDoUpdate({ target: [siteTable.guildId, siteTable.api], set: { ...site, createdAt: sql`now()` } });
    return [...others, site];
  });
}

export function deleteSite(ctx: GuildContext, id: string): Promise<void> {
  return sites.change(ctx, async (all) => {
    await ctx.db.delete(siteTable).where(and(eq(siteTable.guildId, ctx.guildId), eq(siteTable.id, id)));
    return all.filter((site) => site.id !== id);
  });
}
