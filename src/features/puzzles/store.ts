import { and, asc, avg, count, desc, eq } from "drizzle-orm";
import type { DatabaseContext, GuildContext } from "edgewise";
import { type PuzzleKind, type Result, results } from "./schema.ts";

export interface Leader {
  readonly userId: string;
  readonly wins: number;
  readonly averageScore: number;
}

const maxLeaders = 10;

export interface FinishedGame {
  readonly kind: PuzzleKind;
  readonly players: readonly string[];
  readonly result: Result;
}

/** Only a member's first result for a puzzle is kept, so replaying it with the answer earns no win. */
export function saveResults({ db, outbox, guildId }: GuildContext, { kind, players, result }: FinishedGame): void {
  const rows = players.map((userId) => ({ ...result, guildId, userId, kind, finishedAt: new Date() }));
  outbox.write(db.insert(results).values(rows).onConflictDoNothing());
}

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
