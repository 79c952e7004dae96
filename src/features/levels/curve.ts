import type * as z from "zod";
import type { curveSettings } from "./settings.ts";

/** Totals are stored in thousandths of an XP, so that a short message still counts. */
export const pointsPerXp = 1_000;

type Curve = z.output<typeof curveSettings.schema>;

export interface Progress {
  readonly level: number;
  readonly xp: number;
  /** XP since the level began. */
  readonly gained: number;
}

export function computeProgress({ xpPerLevel }: Curve, points: number): Progress {
  const xp = Math.floor(points / pointsPerXp);
  return { level: Math.floor(xp / xpPerLevel), xp, gained: xp % xpPerLevel };
}

/** The points that a message of this length earns. Level 0 is treated as level 1, because ln(0) is undefined. */
export function computePoints(curve: Curve, level: number, characters: number): number {
  const xp = Math.min(characters / curve.charactersPerXp, curve.maxXpPerMessage);
  const divisor = 1 + curve.scaling * Math.log(Math.max(1, level));
  return Math.max(1, Math.round((xp / divisor) * pointsPerXp));
}

/** A link, a mention, a custom emoji or a run of whitespace counts as one character. */
export function measureVisibleLength(content: string): number {
  const visible = content.replace(/https?:\/\/\S+|<(?:a?:\w+:|@[!&]?|#)\d+>/g, "x").replace(/\s+/g, " ");
  return Math.max(1, [...visible].length);
}
