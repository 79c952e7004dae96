import { type Html, html } from "./html.ts";

export interface Series {
  readonly title: string;
  /** Oldest first. Dates are `YYYY-MM-DD`. */
  readonly days: readonly { readonly date: string; readonly value: number }[];
  readonly color: "lime" | "blue" | "amber";
  format(value: number): string;
  /** Shown instead of the bars if every value is zero. */
  readonly empty: Html | string;
}

const height = 100;
const slot = 10;
/** The minimum bar height, so that a small value is still distinguishable from zero. */
const minBarHeight = 4;

/** A card with one bar for each day, and the total. */
export function barChart({ title, days, color, format, empty }: Series): Html {
  const total = days.reduce((sum, { value }) => sum + value, 0);
  const peak = Math.max(...days.map(({ value }) => value));
  const active = days.filter(({ value }) => value > 0).map(({ date, value }) => `${formatDay(date)}: ${format(value)}`);
  const bars = days.map(({ date, value }, index) => {
    const size = value > 0 ? Math.max(Math.round((value / peak) * height), minBarHeight) : 0;
    return html`<g><title>${formatDay(date)}: ${format(value)}</title>
      <rect class="track" x="${index * slot + 1}" width="${slot - 2}" height="${height}" rx="1.5"/>
      <rect x="${index * slot + 1}" y="${height - size}" width="${slot - 2}" height="${size}" rx="1.5"/></g>`;
  });
  const plot = html`<svg viewBox="0 0 ${days.length * slot} ${height}" preserveAspectRatio="none" role="img"
    aria-label="${title} by day. ${active.join(", ")}">${bars}</svg>`;
  return html`<section class="card chart ${color}">
    <div>
      <h2>${title}</h2>
      <p><strong>${format(total)}</strong>${total > 0 && html`<span class="hint">busiest day: ${format(peak)}</span>`}</p>
    </div>
    <div>
      ${total > 0 ? plot : html`<div class="blank hint"><p>${empty}</p></div>`}
      <p class="axis hint"><span>${formatDay(days[0]?.date)}</span><span>Today</span></p>
    </div>
  </section>`;
}

function formatDay(date = ""): string {
  return new Date(date).toLocaleDateString("en-US", { month: "short", day: "numeric", timeZone: "UTC" });
}
