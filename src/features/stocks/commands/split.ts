import { command, confirmation, option } from "edgewise";
import * as z from "zod";
import { parseRatio, parseSplitDate } from "../split.ts";
import { applySplit } from "../store/splits.ts";
import { anySymbol } from "./options.ts";

export const confirmSplit = confirmation({
  name: "stock.split",
  label: "Apply split",
  permissions: ["ManageGuild"],
  state: z.object({ symbol: z.string(), date: z.string(), to: z.int(), from: z.int() }),
  async run(ctx, split) {
    const adjusted = await applySplit(ctx, split);
    const values = { symbol: split.symbol };
    if (adjusted === 0) {
      return ctx.t(
        "No portfolios were changed. Either nobody owned **{symbol}** on that date, or the split was already applied.",
        values,
      );
    }
    return ctx.t.plural(
      adjusted,
      "Adjusted **{symbol}** in {count} portfolio.",
      "Adjusted **{symbol}** in {count} portfolios.",
      values,
    );
  },
});

export const split = command({
  name: "split",
  description: "Adjust everyone's shares after a stock split",
  permissions: ["ManageGuild"],
  private: true,
  options: {
    symbol: anySymbol,
    ratio: option.custom("The split ratio, such as 10:1, or 1:10 for a reverse split", parseRatio),
    date: option.custom("The first day of trading at the new price, such as 2024-06-10", parseSplitDate),
  },
  run(ctx, { symbol, ratio, date }) {
    const question = ctx.t.plural(
      ratio.to,
      "Everyone who owned **{symbol}** before {date} will get {count} share for every {from} they owned. This can't be undone.",
      "Everyone who owned **{symbol}** before {date} will get {count} shares for every {from} they owned. This can't be undone.",
      { symbol, date, from: ratio.from },
    );
    return confirmSplit.ask(ctx, { symbol, date, ...ratio }, question);
  },
});
