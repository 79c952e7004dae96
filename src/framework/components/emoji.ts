import type { APIMessageComponentEmoji } from "discord-api-types/v10";

/** Accepts a Unicode emoji, or a custom one as Discord writes it: `<:name:id>`, or `<a:name:id>` if it is animated. */
export function toComponentEmoji(
  emoji: string | APIMessageComponentEmoji | undefined,
): APIMessageComponentEmoji | undefined {
  if (typeof emoji !== "string") return emoji;
  const [, animated, name, id] = /^<(a)?:(\w{2,32}):(\d{17,20})>$/.exec(emoji) ?? [];
  return id ? { id, name, animated: animated !== undefined } : { name: emoji };
}
