import { action, filter, input, trigger } from "edgewise/rules";
import { addThanks, karma } from "./store.ts";

export const thanked = trigger({
  type: "karma.thanked",
  label: "Member thanked",
  description: "Someone thanks a member",
  fields: { word: input.line("Reason contains").optional() },
  variables: { "karma.reason": "Helped with a build" },
  matches: (variables, { word = "" }) => variables["karma.reason"].includes(word),
});

export const hasKarma = filter({
  type: "karma.has",
  label: "Has karma",
  description: "The member has at least this much karma",
  fields: { minimum: input.integer("Minimum", { min: 1, max: 1000 }) },
  passes: ({ user }, { minimum }, { ctx }) => karma.get(ctx, user.id) >= Number(minimum),
  explain: (t, passed) => (passed ? t("The member has enough karma.") : t("The member doesn't have enough karma.")),
});

export const giveKarma = action({
  type: "karma.give",
  label: "Give karma",
  description: "Gives the member karma",
  atMostOnce: true,
  fields: { amount: input.integer("Amount", { min: 1, max: 100 }) },
  plan: ({ ctx, t, event }, { amount }) => ({
    summary: t("Give {amount} karma.", { amount }),
    perform: async () => addThanks(ctx, event.user.id, "A rule", Number(amount)),
  }),
});
