import { command, hour, option } from "edgewise";
import { renderSuggestion } from "./components.ts";
import { announceResult } from "./jobs.ts";
import { suggestionTable } from "./schema.ts";
import { suggestionSettings } from "./settings.ts";

export const suggest = command({
  name: "suggest",
  description: "Put an idea to a vote",
  cooldown: { name: "suggest", per: "user", uses: 5, window: hour },
  options: { idea: option.string("What you'd like to change", { max: 500 }) },
  async run(ctx, { idea }) {
    const { votingTime } = ctx.settings.get(suggestionSettings);
    const id = crypto.randomUUID();
    const closesAt = new Date(Date.now() + votingTime);
    const suggestion = { id, guildId: ctx.guildId, authorId: ctx.user.id, text: idea, closesAt, announced: false };
    await ctx.db.insert(suggestionTable).values(suggestion);
    await announceResult.schedule(ctx, { id }, closesAt);
    return renderSuggestion(ctx, { ...suggestion, yes: 0, no: 0 });
  },
});
