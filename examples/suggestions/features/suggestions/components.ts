import { button, type GuildContext, type Message, plain, row, timestamp, UserError, update } from "edgewise";
import * as z from "zod";
import { findSuggestion, type Suggestion, saveVote } from "./store.ts";

export const voteButton = button({
  name: "suggestions.vote",
  state: z.object({ id: z.uuid(), inFavor: z.boolean() }),
  async run(ctx, { id, inFavor }) {
    const suggestion = await findSuggestion(ctx, id);
    if (!suggestion || suggestion.closesAt <= new Date()) throw new UserError("Voting on this suggestion has ended.");
    await saveVote(ctx, { guildId: ctx.guildId, suggestionId: id, userId: ctx.user.id, inFavor });
    return update(renderSuggestion(ctx, (await findSuggestion(ctx, id)) ?? suggestion));
  },
});

export function renderSuggestion(ctx: GuildContext, { id, text, closesAt, yes, no }: Suggestion): Message {
  const status = ctx.t("{yes} for, {no} against. Voting ends {time}.", { yes, no, time: timestamp(closesAt) });
  return {
    content: `💡 ${plain(text)}\n${status}`,
    components: [
      row(
        voteButton.view(ctx, { id, inFavor: true }, { label: ctx.t("Upvote"), style: "success" }),
        voteButton.view(ctx, { id, inFavor: false }, { label: ctx.t("Downvote"), style: "danger" }),
      ),
    ],
  };
}
