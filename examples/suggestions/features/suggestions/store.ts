import { and, eq, getTableColumns } from "drizzle-orm";
import type { DatabaseContext } from "edgewise";
import { suggestionTable, voteTable } from "./schema.ts";

export type Suggestion = typeof suggestionTable.$inferSelect & { yes: number; no: number };

export async function findSuggestion({ db, guildId }: DatabaseContext, id: string): Promise<Suggestion | undefined> {
  const countVotes = (inFavor: boolean) =>
    db.$count(voteTable, and(eq(voteTable.suggestionId, id), eq(voteTable.inFavor, inFavor)));
  const [suggestion] = await db
    .select({ ...getTableColumns(suggestionTable), yes: countVotes(true), no: countVotes(false) })
    .from(suggestionTable)
    .where(and(eq(suggestionTable.guildId, guildId), eq(suggestionTable.id, id)));
  return suggestion;
}

/** Each member has one vote, so voting again replaces it. */
export async function saveVote({ db }: DatabaseContext, vote: typeof voteTable.$inferInsert): Promise<void> {
  await db
    .insert(voteTable)
    .values(vote)
    .onConflictDoUpdate({ target: [voteTable.suggestionId, voteTable.userId], set: { inFavor: vote.inFavor } });
}
