import Big from "big.js";
import {
  colors,
  type FileToSend,
  type GuildContext,
  type Message,
  mentionWithCachedName,
  plainLine,
  type Translate,
  timestamp,
} from "../../framework/index.ts";
import { hasFallen, show } from "./figures.ts";
import type { Quote } from "./finnhub.ts";
import type { Trade } from "./schema.ts";
import { mayHaveSplit } from "./split.ts";
import type { Fill } from "./store.ts";
import { type Position, startingCash, type Valuation } from "./valuation.ts";

const maxPositions = 30;
const maxSplitsNamed = 5;
const medals = ["🥇", "🥈", "🥉"];

const colorOf = (from: Big, to: Big): number => (hasFallen(from, to) ? colors.bad : colors.good);
const staleMark = ({ isStale }: { readonly isStale: boolean }): string => (isStale ? " ⏳" : "");

export function staleNote(t: Translate): string {
  return t("⏳ No fresh price: counted at the last one I know, or at cost.");
}

function splitWarning(t: Translate, symbols: readonly string[]): string {
  return t("⚠️ {symbols} may have split.", { symbols: { list: symbols.slice(0, maxSplitsNamed) } });
}

/** Returns a paragraph to append, or an empty string if no split is suspected. */
export function splitNote(t: Translate, symbols: readonly string[]): string {
  if (symbols.length === 0) return "";
  const advice = t(
    "The price is far from what the shares cost, and I can't see splits myself. If there was one, an admin can correct the shares with `/stock split`.",
  );
  return `\n\n${splitWarning(t, symbols)} ${advice}`;
}

type Deal = Pick<Trade, "side" | "symbol"> & Record<"shares" | "price" | "total", Big | string>;

function dealText(t: Translate, { side, symbol, shares, price, total }: Deal): string {
  if (side === "split") {
    const change = { symbol, shares: show.shares(t, new Big(shares).abs()) };
    return new Big(shares).lt(0)
      ? t("**{symbol}** split: {shares} shares removed", change)
      : t("**{symbol}** split: {shares} shares added", change);
  }
  const values = { symbol, shares: show.shares(t, shares), price: show.price(t, price), total: show.value(t, total) };
  return side === "buy"
    ? t("Bought {shares} **{symbol}** at {price} for {total}", values)
    : t("Sold {shares} **{symbol}** at {price} for {total}", values);
}

export function fillView(t: Translate, fill: Fill & Deal): Message {
  const { symbol, total, cash, profit } = fill;
  const fields = [{ name: t("Cash"), value: show.cash(t, cash), inline: true }];
  if (profit) fields.push({ name: t("Realised profit"), value: show.profit(t, profit), inline: true });
  const color = profit ? colorOf(new Big(0), profit) : colors.neutral;
  const note = splitNote(t, profit && mayHaveSplit(total.minus(profit), total) ? [symbol] : []);
  return { embeds: [{ description: dealText(t, fill) + note, fields, color }] };
}

export function tradeLine(t: Translate, trade: Trade): string {
  const profit = trade.profit === null ? "" : ` (${show.profit(t, trade.profit)})`;
  return `${timestamp(trade.createdAt)} ${dealText(t, trade)}${profit}`;
}

export function quoteView(t: Translate, symbol: string, quote: Quote): Message {
  const [price, close] = [new Big(quote.price), new Big(quote.previousClose)];
  const fields = [
    { name: t("Previous close"), value: show.price(t, close), inline: true },
    { name: t("Change"), value: show.change(t, close, price), inline: true },
  ];
  const embed = {
    title: `${symbol} ${show.price(t, price)}`,
    // A stock has no previous close on its first day.
    fields: close.eq(0) ? [] : fields,
    color: colorOf(close, price),
    footer: { text: t("Last price from Finnhub") },
    timestamp: new Date(quote.fetchedAt).toISOString(),
  };
  return { embeds: [embed] };
}

function positionLine(t: Translate, position: Position): string {
  const { symbol, shares, price, value, cost } = position;
  const worth = `${show.shares(t, shares)} × ${show.price(t, price)} = ${show.value(t, value)}`;
  return `**${symbol}** ${worth} · ${show.change(t, cost, value)}${staleMark(position)}`;
}

export function portfolioView(t: Translate, name: string, valuation: Valuation, picture?: FileToSend): Message {
  const { positions, cash, total, isStale, possibleSplits } = valuation;
  const lines = positions.slice(0, maxPositions).map((position) => positionLine(t, position));
  const hidden = positions.length - lines.length;
  if (hidden > 0) lines.push(t.plural(hidden, "And {count} smaller holding.", "And {count} smaller holdings."));
  const embed = {
    title: t("Portfolio of {name}", { name: plainLine(name) }),
    description: lines.join("\n") + splitNote(t, possibleSplits) || t("No shares yet. `/stock buy` gets the first."),
    fields: [
      { name: t("Cash"), value: show.cash(t, cash), inline: true },
      { name: t("Total"), value: show.dollars(t, total), inline: true },
      { name: t("Profit"), value: show.change(t, startingCash, total), inline: true },
    ],
    color: colorOf(startingCash, total),
    image: picture && { url: `attachment://${picture.name}` },
    footer: isStale ? { text: staleNote(t) } : undefined,
  };
  return { embeds: [embed], files: picture && [picture] };
}

export function leaderLine(ctx: GuildContext, valuation: Valuation, index: number): string {
  const { t } = ctx;
  const { userId, total, possibleSplits } = valuation;
  const warning = possibleSplits.length > 0 ? ` · ${splitWarning(t, possibleSplits)}` : "";
  const worth = `**${show.dollars(t, total)}** · ${show.change(t, startingCash, total)}`;
  return `${medals[index] ?? `\`${index + 1}\``} ${mentionWithCachedName(ctx, userId)} ${worth}${staleMark(valuation)}${warning}`;
}
