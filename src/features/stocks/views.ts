import Big from "big.js";
import {
  colors,
  type FileToSend,
  type GuildContext,
  type Message,
  plainLine,
  type Translate,
  timestamp,
} from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import type { Quote } from "./finnhub.ts";
import { format, hasFallen } from "./format.ts";
import type { Trade } from "./schema.ts";
import { mayHaveSplit } from "./split.ts";
import type { Fill } from "./store/portfolios.ts";
import { type Position, startingCash, type Valuation } from "./valuation.ts";

const maxPositions = 30;
const maxSplitsNamed = 5;
const medals = ["🥇", "🥈", "🥉"];

const getTrendColor = (from: Big, to: Big): number => (hasFallen(from, to) ? colors.bad : colors.good);
const staleMark = ({ isStale }: { readonly isStale: boolean }): string => (isStale ? " ⏳" : "");

export function formatStaleNote(t: Translate): string {
  return t("⏳ No current price is available, so this uses the last known price or the purchase price.");
}

function formatSplitWarning(t: Translate, symbols: readonly string[]): string {
  return t("⚠️ {symbols} may have had a stock split.", { symbols: { list: symbols.slice(0, maxSplitsNamed) } });
}

/** Returns a paragraph to append, or an empty string if no split is suspected. */
export function formatSplitNote(t: Translate, symbols: readonly string[]): string {
  if (symbols.length === 0) return "";
  const advice = t(
    "The latest price is very different from the purchase price. I can't detect splits automatically, but if there was one, an admin can adjust the shares with `/stock split`.",
  );
  return `\n\n${formatSplitWarning(t, symbols)} ${advice}`;
}

type TradeSummary = Pick<Trade, "side" | "symbol"> & Record<"shares" | "price" | "total", Big | string>;

function describeTrade(t: Translate, { side, symbol, shares, price, total }: TradeSummary): string {
  if (side === "split") {
    const change = { symbol, shares: format.shares(t, new Big(shares).abs()) };
    return new Big(shares).lt(0)
      ? t("**{symbol}** split: shares decreased by {shares}", change)
      : t("**{symbol}** split: shares increased by {shares}", change);
  }
  const values = {
    symbol,
    shares: format.shares(t, shares),
    price: format.price(t, price),
    total: format.value(t, total),
  };
  return side === "buy"
    ? t("Bought {shares} **{symbol}** at {price} for {total}", values)
    : t("Sold {shares} **{symbol}** at {price} for {total}", values);
}

export function buildFillView(t: Translate, fill: Fill & TradeSummary): Message {
  const { symbol, total, cash, profit } = fill;
  const fields = [{ name: t("Cash"), value: format.cash(t, cash), inline: true }];
  if (profit) fields.push({ name: t("Realized profit"), value: format.profit(t, profit), inline: true });
  const color = profit ? getTrendColor(new Big(0), profit) : colors.neutral;
  const note = formatSplitNote(t, profit && mayHaveSplit(total.minus(profit), total) ? [symbol] : []);
  return { embeds: [{ description: describeTrade(t, fill) + note, fields, color }] };
}

export function formatTrade(t: Translate, trade: Trade): string {
  const profit = trade.profit === null ? "" : ` (${format.profit(t, trade.profit)})`;
  return `${timestamp(trade.createdAt)} ${describeTrade(t, trade)}${profit}`;
}

export function buildQuoteView(t: Translate, symbol: string, quote: Quote): Message {
  const [price, close] = [new Big(quote.price), new Big(quote.previousClose)];
  const fields = [
    { name: t("Previous close"), value: format.price(t, close), inline: true },
    { name: t("Change"), value: format.change(t, close, price), inline: true },
  ];
  const embed = {
    title: `${symbol} ${format.price(t, price)}`,
    // A stock has no previous close on its first day.
    fields: close.eq(0) ? [] : fields,
    color: getTrendColor(close, price),
    footer: { text: t("Latest price from Finnhub") },
    timestamp: new Date(quote.fetchedAt).toISOString(),
  };
  return { embeds: [embed] };
}

function formatPosition(t: Translate, position: Position): string {
  const { symbol, shares, price, value, cost } = position;
  const worth = `${format.shares(t, shares)} × ${format.price(t, price)} = ${format.value(t, value)}`;
  return `**${symbol}** ${worth} · ${format.change(t, cost, value)}${staleMark(position)}`;
}

export function buildPortfolioView(t: Translate, name: string, valuation: Valuation, image?: FileToSend): Message {
  const { positions, cash, total, isStale, possibleSplits } = valuation;
  const lines = positions.slice(0, maxPositions).map((position) => formatPosition(t, position));
  const hidden = positions.length - lines.length;
  if (hidden > 0) lines.push(t.plural(hidden, "And {count} smaller holding.", "And {count} smaller holdings."));
  const embed = {
    title: t("{name}'s portfolio", { name: plainLine(name) }),
    description:
      lines.join("\n") + formatSplitNote(t, possibleSplits) || t("No shares yet. Buy some with `/stock buy`."),
    fields: [
      { name: t("Cash"), value: format.cash(t, cash), inline: true },
      { name: t("Total"), value: format.dollars(t, total), inline: true },
      { name: t("Profit"), value: format.change(t, startingCash, total), inline: true },
    ],
    color: getTrendColor(startingCash, total),
    image: image && { url: `attachment://${image.name}` },
    footer: isStale ? { text: formatStaleNote(t) } : undefined,
  };
  return { embeds: [embed], files: image && [image] };
}

export function formatLeader(ctx: GuildContext, valuation: Valuation, index: number): string {
  const { t } = ctx;
  const { userId, total, possibleSplits } = valuation;
  const warning = possibleSplits.length > 0 ? ` · ${formatSplitWarning(t, possibleSplits)}` : "";
  const worth = `**${format.dollars(t, total)}** · ${format.change(t, startingCash, total)}`;
  return `${medals[index] ?? `\`${index + 1}\``} ${mentionWithCachedName(ctx, userId)} ${worth}${staleMark(valuation)}${warning}`;
}
