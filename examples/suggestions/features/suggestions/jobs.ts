import { and, eq, lte } from "drizzle-orm";
import { job, plain, sendMessage } from "edgewise";
import * as z from "zod";
import { suggestionTable } from "./schema.ts";
import { suggestionSettings } from "./settings.ts";
import { findSuggestion } from "./store.ts";

export const announceResult = job({
  name: "suggestions.announce",
  payload: z.object({ id: z.uuid() }),
  key: ({ id }) => id,

  async run(ctx, { id }) {
    const suggestion = await findSuggestion(ctx, id);
    if (!suggestion || suggestion.announced) return;
    const { text, yes, no } = suggestion;
    const { channel } = ctx.settings.get(suggestionSettings);
    const result = ctx.t("Voting has ended with {yes} for and {no} against: {text}", { yes, no, text: plain(text) });
    if (channel) await sendMessage(ctx, channel, result, { once: id });
    await ctx.db.update(suggestionTable).set({ announced: true }).where(eq(suggestionTable.id, id));
  },

  async plan({ db, until }) {
    const due = await db
      .select()
      .from(suggestionTable)
      .where(and(eq(suggestionTable.announced, false), lte(suggestionTable.closesAt, until)));
    return due.map(({ id, guildId, closesAt }) => ({ guildId, payload: { id }, dueAt: closesAt }));
  },
});
