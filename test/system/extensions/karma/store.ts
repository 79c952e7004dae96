import { counter, type GuildContext } from "edgewise";
import { thanks } from "./schema.ts";

export const karma = counter("karma.points");

export function addThanks(ctx: GuildContext, userId: string, reason: string, points: number): void {
  karma.add(ctx, userId, points);
  ctx.outbox.write(ctx.db.insert(thanks).values({ guildId: ctx.guildId, userId, reason }));
}
