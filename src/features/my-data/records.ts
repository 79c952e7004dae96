import type { BatchItem } from "drizzle-orm/batch";
import {
  type Feature,
  type MemberContext,
  type MemberRecord,
  reportFailure,
  withRolesLock,
} from "../../framework/index.ts";

export interface FoundRecord {
  readonly feature: Feature;
  readonly name: string;
  readonly record: MemberRecord;
  readonly value: unknown;
}

/** A feature whose records had to stay, and why. */
export interface ErasureFailure {
  readonly feature: Feature;
  readonly reason: string;
}

/** All that any feature holds on the caller in this server, in one round trip. */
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

/** The lock keeps a role from being granted between its removal and that of the record behind it. */
export function eraseRecords(ctx: MemberContext): Promise<ErasureFailure[]> {
  const userId = ctx.user.id;
  return withRolesLock(ctx, userId, async () => {
    const holdouts: ErasureFailure[] = [];
    const records: MemberRecord[] = [];
    for (const feature of ctx.bot.features) {
      try {
        await feature.memberData?.beforeErase?.(ctx);
        records.push(...Object.values(feature.memberData?.records ?? {}).filter(({ kept }) => !kept));
      } catch (error) {
        holdouts.push({ feature, reason: reportFailure(ctx, error) });
      }
    }
    await runBatch(
      ctx,
      records.flatMap((record) => record.delete?.(ctx, userId) ?? []),
    );
    await Promise.all(records.map((record) => record.erase?.(ctx, userId)));
    await ctx.counters.flush();
    return holdouts;
  });
}

async function runBatch({ db }: MemberContext, [first, ...rest]: BatchItem<"pg">[]): Promise<readonly unknown[]> {
  return first ? db.batch([first, ...rest]) : [];
}
