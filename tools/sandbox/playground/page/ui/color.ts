/** Discord's colors are integers, and 0 means none. */
export function cssColor(color: number | null | undefined): string | undefined {
  return color ? `#${color.toString(16).padStart(6, "0")}` : undefined;
}
