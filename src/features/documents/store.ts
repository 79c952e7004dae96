import { and, eq, type SQL } from "drizzle-orm";
import {
  cachedQuery,
  type Feature,
  type GuildContext,
  type PlanContext,
  personalData,
  UserError,
} from "../../framework/index.ts";
import { documentTable, type ScheduledDocument } from "./schema.ts";

const maxDocuments = 10;

export const documents = cachedQuery<ScheduledDocument[]>("documents", async ({ db, guildId }) => {
  const rows = await db.select().from(documentTable).where(eq(documentTable.guildId, guildId));
  return rows.map((row) => ({ ...row, settledUntil: row.settledUntil.getTime() }));
});

const matchDocument = ({ guildId }: GuildContext, id: string): SQL | undefined =>
  and(eq(documentTable.guildId, guildId), eq(documentTable.id, id));

export const listDocuments = documents.get;

export async function findDocument(ctx: GuildContext, id: string): Promise<ScheduledDocument | undefined> {
  return (await listDocuments(ctx)).find((document) => document.id === id);
}

/** Adds the document, or replaces the one with the same ID. */
export function saveDocument(ctx: GuildContext, document: ScheduledDocument): Promise<void> {
  return documents.change(ctx, async (all) => {
    const others = all.filter(({ id }) => id !== document.id);
    if (others.length >= maxDocuments) {
      throw new UserError("A server can have up to {max} documents. Remove one with `/document remove` first.", {
        max: maxDocuments,
      });
    }
    const row = { ...document, guildId: ctx.guildId, settledUntil: new Date(document.settledUntil) };
    await ctx.db.insert(documentTable).values(row).onConflictDoUpdate({ target: documentTable.id, set: row });
    return [...others, document];
  });
}

/** Updates only this column, since the author may have erased their data while the post was being made. */
export function markSettled(ctx: GuildContext, id: string, settledUntil: number): Promise<void> {
  return documents.change(ctx, async (all) => {
    await ctx.db
      .update(documentTable)
      .set({ settledUntil: new Date(settledUntil) })
      .where(matchDocument(ctx, id));
    return all.map((document) => (document.id === id ? { ...document, settledUntil } : document));
  });
}

export function deleteDocument(ctx: GuildContext, id: string): Promise<void> {
  return documents.change(ctx, async (all) => {
    await ctx.db.delete(documentTable).where(matchDocument(ctx, id));
    return all.filter((document) => document.id !== id);
  });
}

export function listAllDocuments({ db }: PlanContext): Promise<{ guildId: string; id: string }[]> {
  return db.select({ guildId: documentTable.guildId, id: documentTable.id }).from(documentTable);
}

export const memberData: Feature["memberData"] = {
  records: {
    added: {
      ...personalData.inRows(documentTable.addedBy, { unlink: true, omit: [documentTable.url] }),
      erase: documents.forget,
    },
  },
};
