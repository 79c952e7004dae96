import { eq, getTableColumns, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { type MemberData, type MemberRecord, personalData } from "edgewise";
import { cases } from "./schema.ts";

const kept = "Members can't delete their moderation history.";

/** Exports only these columns, so that a new column stays private until it is listed here. */
function exportOnly(column: PgColumn, shown: readonly PgColumn[]): MemberRecord {
  const omit = Object.values(getTableColumns(cases)).filter((each) => !shown.includes(each));
  return personalData.inRows(column, { kept, omit });
}

const { number, action, state, via, reason, createdAt, expiresAt, editedAt, voidedAt } = cases;
const basics = [number, action, state, via, reason, createdAt, expiresAt, editedAt, voidedAt];

/** A member never sees who handled their case, or what staff noted about it. A note's author does get their own. */
export const caseRecords: MemberData["records"] = {
  cases: exportOnly(cases.userId, [...basics, cases.userName]),
  casesAsModerator: exportOnly(cases.moderatorId, [...basics, cases.banReason, cases.channelId, cases.amount]),
  casesEdited: exportOnly(cases.editedBy, [number, editedAt]),
  casesVoided: exportOnly(cases.voidedBy, [number, voidedAt, cases.voidReason]),
  notesWritten: {
    kept,
    select: ({ db, guildId }, userId) =>
      db
        .select({
          number,
          text: sql<string>`note->>'text'`,
          at: sql`(note->>'at')::bigint`.mapWith((at) => new Date(Number(at))),
        })
        .from(cases)
        .innerJoin(sql`jsonb_array_elements(${cases.notes}) as note`, sql`note->>'authorId' = ${userId}`)
        .where(eq(cases.guildId, guildId)),
  },
};
