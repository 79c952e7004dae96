import { and, asc, avg, count, desc, eq } from "drizzle-orm";
import * as z from "zod";
import { type DatabaseContext, job, snowflake } from "../../framework/index.ts";
import { type PuzzleKind, type Result, results } from "./schema.ts";

export interface Leader {
  readonly userId: string;
  readonly wins: number;
  readonly averageScore: number;
}

const maxLeaders = 10;

const finishedGame = z.object({
  id: z.string(),
  kind: z.enum(results.kind.enumValues),
  players: z.array(snowflake),
  result: z.object({ date: z.string(), isDaily: z.boolean(), won: z.boolean(), score: z.number() }),
});

/** A replay changes nothing, so knowing the answer earns no win. */
export async function saveResults(
  { db, guildId }: DatabaseContext,
  { kind, players, result }: z.output<typeof finishedGame>,
): Promise<void> {
  const rows = players.map((userId) => ({ ...result, guildId, userId, kind }));
  await db.insert(results).values(rows).onConflictDoNothing();
}

/** Keeps a result until Postgres is back. */
export const saveLater = job({ name: "puzzles.save", payload: finishedGame, key: ({ id }) => id, run: saveResults });

/** The member's results, oldest first, and the server's best players. */
export function fetchStats(
  { db, guildId }: DatabaseContext,
  kind: PuzzleKind,
  userId: string,
): Promise<[Result[], Leader[]]> {
  const here = and(eq(results.guildId, guildId), eq(results.kind, kind));
  const averageScore = avg(results.score).mapWith(Number);
  return db.batch([
    db
      .select({ date: results.date, isDaily: results.isDaily, won: results.won, score: results.score })
      .from(results)
      .where(and(here, eq(results.userId, userId)))
      .orderBy(asc(results.date)),
    db
      .select({ userId: results.userId, wins: count(), averageScore })
      .from(results)
      .where(and(here, eq(results.won, true)))
      .groupBy(results.userId)
      .orderBy(desc(count()), asc(averageScore), asc(results.userId))
      .limit(maxLeaders),
  ]);
}
