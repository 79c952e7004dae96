import { UserError } from "edgewise";

interface Emoji {
  readonly id: string | null;
  readonly name: string;
}

/** Parses a Unicode emoji, or a custom emoji written as `<:name:id>`. */
export function parseEmoji(text: string): Emoji {
  const [, name, id] = /^<?a?:(\w{2,32}):(\d{17,20})>?$/.exec(text) ?? [];
  if (name && id) return { id, name };
  const isOneCharacter = [...new Intl.Segmenter().segment(text)].length === 1;
  if (isOneCharacter && /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u.test(text)) {
    return { id: null, name: text };
  }
  throw new UserError(
    "Paste a single emoji, such as 👍, or type the name of one of this server's emojis between colons.",
  );
}

/** Ignores skin tones and variation selectors. */
export function isSameEmoji(one: Emoji, other: Emoji): boolean {
  const base = ({ id, name }: Emoji): string => id ?? name.replace(/\p{Emoji_Modifier}|\ufe0f/gu, "");
  return base(one) === base(other);
}
