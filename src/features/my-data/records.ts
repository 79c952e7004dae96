import type { BatchItem } from "drizzle-orm/batch";
import { type Feature, type MemberContext, type MemberRecord, reportFailure } from "edgewise";
import { withRolesLock } from "edgewise/members";

export interface FoundRecord {
  readonly feature: Feature;
  readonly name: string;
  readonly record: MemberRecord;
  readonly value: unknown;
}

/** A feature whose records could not be erased, and why. */
export interface ErasureFailure {
  readonly feature: Feature;
  readonly reason: string;
}

/** Fetches everything that any feature stores about the caller in this server, in one round trip. */
export async function findRecords(ctx: MemberContext): Promise<FoundRecord[]> {
  const declared = ctx.bot.features.flatMap((feature) =>
    Object.entries(feature.memberData?.records ?? {}).map(([name, record]) => ({ feature, name, record })),
  );
  const queries = declared.flatMap(({ record }) => record.select?.(ctx, ctx.user.id) ?? []);
  const results = (await runBatch(ctx, queries)).values();
  return declared
    .map((each) => ({
      ...each,
      value: each.record.select ? results.next().value : each.record.read?.(ctx, ctx.user.id),
    }))
    .filter(({ value }) => (Array.isArray(value) ? value.length > 0 : value !== undefined));
}

/** Holds the roles lock, so that a role cannot be granted again between removing it and erasing its record. */
export function eraseRecords(ctx: MemberContext): Promise<ErasureFailure[]> {
  const userId = ctx.user.id;
  return withRolesLock(ctx, userId, async () => {
    const failures: ErasureFailure[] = [];
    const records: MemberRecord[] = [];
    for (const feature of ctx.bot.features) {
      try {
        await feature.memberData?.beforeErase?.(ctx);
        records.push(...Object.values(feature.memberData?.records ?? {}).filter(({ kept }) => !kept));
      } catch (error) {
        failures.push({ feature, reason: reportFailure(ctx, error) });
      }
    }
    const deletions = records.flatMap((record) => record.delete?.(ctx, userId) ?? []);
    await runBatch(ctx, deletions);
    await Promise.all(records.map((record) => record.erase?.(ctx, userId)));
    await ctx.counters.flush();
    await ctx.outbox.flush();
    return failures;
  });
}

async function runBatch({ db }: MemberContext, [first, ...rest]: BatchItem<"pg">[]): Promise<readonly unknown[]> {
  return first ? db.batch([first, ...rest]) : [];
}
