import type Big from "big.js";
import type { Translate } from "edgewise";
import { type Svg, type SvgImage, svg, textLine } from "edgewise/images";
import { format, hasFallen } from "./format.ts";
import { type Position, startingCash, sum, type Valuation } from "./valuation.ts";

interface Slice {
  readonly label: string;
  readonly color: string;
  readonly value: Big;
  /** Not set for cash. */
  readonly cost?: Big;
}

const theme = { paper: "#23262d", text: "#f2f3f5", faint: "#a3a8b3", cash: "#6b7280", up: "#57d98a", down: "#ff7b7b" };
// The Okabe-Ito palette, whose colors are distinguishable with color blindness.
const palette = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2"];
const [width, height] = [880, 420];
const ring = { x: 160, y: 255, radius: 100 };
const legend = { x: 330, rowHeight: 40, axis: 668, barLength: 70 };

/** Draws a donut chart of the allocation, with a profit bar for each holding beside it. */
export function drawPortfolio(t: Translate, name: string, valuation: Valuation): SvgImage {
  const { total } = valuation;
  const slices = buildSlices(t, valuation);
  const largestProfit = Math.max(0.01, ...slices.map((slice) => Math.abs(getProfit(slice))));
  const top = ring.y - ((slices.length - 1) * legend.rowHeight) / 2;
  const rows = slices.map(
    (slice, index) => svg`
      <g transform="translate(0 ${top + index * legend.rowHeight})">
        <rect x="${legend.x}" y="-8" width="16" height="16" rx="4" fill="${slice.color}"/>
        <text x="${legend.x + 28}" y="7" font-weight="700">${slice.label}</text>
        <text x="${legend.x + 240}" y="7" text-anchor="end" fill="${theme.faint}">
          ${format.portion(t, slice.value.div(total))}
        </text>
        ${drawProfitBar(t, slice, largestProfit)}
      </g>`,
  );
  const content = svg`
    <rect width="${width}" height="${height}" rx="20" fill="${theme.paper}"/>
    ${textLine(name, { x: 36, y: 62, width: 500, size: 32, color: theme.text, bold: true })}
    <g font-size="20" fill="${theme.text}">
      <text x="${width - 36}" y="62" text-anchor="end" font-size="32" font-weight="700">${format.dollars(t, total)}</text>
      <text x="${width - 36}" y="92" text-anchor="end" fill="${hasFallen(startingCash, total) ? theme.down : theme.up}">
        ${format.change(t, startingCash, total)}
      </text>
      ${drawArcs(slices, total)}${rows}
    </g>`;
  return { name: "portfolio.png", width, height, content };
}

function buildSlices(t: Translate, { positions, cash }: Valuation): Slice[] {
  const named = positions.length > palette.length ? palette.length - 1 : palette.length;
  const buildSlice = (label: string, parts: readonly Position[], index: number): Slice => ({
    label,
    color: palette[index] ?? theme.cash,
    value: sum(parts.map(({ value }) => value)),
    cost: sum(parts.map(({ cost }) => cost)),
  });
  const rest = positions.slice(named);
  return [
    ...positions.slice(0, named).map((position, index) => buildSlice(position.symbol, [position], index)),
    ...(rest.length > 0 ? [buildSlice(t("Others"), rest, named)] : []),
    { label: t("Cash"), color: theme.cash, value: cash },
  ];
}

/** Each arc is drawn as a single dash in a circle's outline. */
function drawArcs(slices: readonly Slice[], total: Big): Svg[] {
  const circumference = 2 * Math.PI * ring.radius;
  const getArcLength = (part: readonly Slice[]): number =>
    sum(part.map(({ value }) => value))
      .div(total)
      .toNumber() * circumference;
  return slices.map(
    (slice, index) => svg`
      <circle r="${ring.radius}" transform="translate(${ring.x} ${ring.y}) rotate(-90)" fill="none"
        stroke="${slice.color}" stroke-width="48" stroke-dasharray="${getArcLength([slice])} ${circumference}"
        stroke-dashoffset="${-getArcLength(slices.slice(0, index))}"/>`,
  );
}

function getProfit({ value, cost = value }: Slice): number {
  return value.minus(cost).round(2).toNumber();
}

function drawProfitBar(t: Translate, slice: Slice, largest: number): Svg {
  if (!slice.cost) return svg``;
  const length = (getProfit(slice) / largest) * legend.barLength;
  const color = length < 0 ? theme.down : theme.up;
  return svg`
    <rect x="${legend.axis + Math.min(0, length)}" y="-9" width="${Math.abs(length)}" height="18" fill="${color}"/>
    <rect x="${legend.axis - 1}" y="-20" width="2" height="${legend.rowHeight}" fill="${theme.cash}"/>
    <text x="${width - 36}" y="7" text-anchor="end" fill="${color}">
      ${format.profit(t, slice.value.minus(slice.cost))}
    </text>`;
}
