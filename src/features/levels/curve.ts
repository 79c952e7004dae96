/** Totals are whole thousandths of an XP, so that a short message still counts. */
export const pointsPerXp = 1_000;

export interface Curve {
  readonly charactersPerXp: number;
  readonly xpPerLevel: number;
  readonly scaling: number;
  readonly maxXpPerMessage: number;
}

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

/** What a message of this length earns. Level 0 earns as level 1 does, since 0 has no logarithm. */
export function computePoints(curve: Curve, level: number, characters: number): number {
  const xp = Math.min(characters / curve.charactersPerXp, curve.maxXpPerMessage);
  const slowing = 1 + curve.scaling * Math.log(Math.max(1, level));
  return Math.max(1, Math.round((xp / slowing) * pointsPerXp));
}

/** As a reader sees it: a link, mention or custom emoji is one character, and so is a run of spaces. */
export function measureVisibleLength(content: string): number {
  const seen = content.replace(/https?:\/\/\S+|<(?:a?:\w+:|@[!&]?|#)\d+>/g, "x").replace(/\s+/g, " ");
  return Math.max(1, [...seen].length);
}
