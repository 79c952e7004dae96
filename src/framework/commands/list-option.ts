import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";
import { isInServer } from "../context.ts";
import { prefixError } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import { plainLine } from "../text/markdown.ts";
import type { Bounds } from "../text/parse-values.ts";
import { findIdByName } from "./name-lookup.ts";
import { Option, type OptionSpec } from "./option.ts";

const defaultMaxItems = 100;
/** Each lookup can take two calls to Discord, and a prefix command parses its arguments twice. */
const defaultMaxLookups = 10;

const lookupTypes = [Type.User, Type.Role, Type.Channel, Type.Mentionable];
const numberTypes = [Type.Integer, Type.Number];

const partPattern = /(?:["“„][^"“”„]*["“”]|[^,;\n])+/g;
const wordPattern = /["“„][^"“”„]*["“”]|<[@#][!&]?\d+>|\S+/g;
const quotesPattern = /^["“„]([^"“”„]*)["“”]$/;

type ItemSpec = Pick<OptionSpec<unknown>, "registration" | "wordsMeant">;

/** See `option.list`. */
export function buildListOption<T>(description: string, { spec }: Option<T>, bounds: Bounds = {}): Option<T[]> {
  const { type } = spec.registration;
  if (type === Type.Attachment) throw new Error("A list can't hold attachments. Declare one option for each file.");
  const { min = 1, max = lookupTypes.includes(type) ? defaultMaxLookups : defaultMaxItems } = bounds;
  return new Option({
    registration: { type: Type.String, description },
    isList: true,
    wordsMeant: (words) => countListWords(spec, words) || undefined,
    async parse(raw, ctx, resolved) {
      const items = splitList(spec, String(raw));
      if (items.length < min) throw new UserError("Enter at least {min}, separated by commas.", { min });
      if (items.length > max) throw new UserError("That list is too long. The maximum is {max}.", { max });
      const values: T[] = [];
      for (const item of items) {
        try {
          const id = isInServer(ctx) ? await findIdByName(ctx, type, item) : undefined;
          values.push(await spec.parse(id ?? item, ctx, resolved));
        } catch (error) {
          throw prefixError(ctx.t, plainLine(clip(item, 60)), error);
        }
      }
      return values;
    },
  });
}

/** Splits at commas, semicolons and line breaks or, if there are none, at spaces. Quotes keep an item together. */
function splitList(spec: ItemSpec, text: string): string[] {
  assertNoAmbiguousComma(spec, text);
  const parts = text.match(partPattern) ?? [];
  // An item such as the duration `1h 30m` has several words of its own.
  const splitsAtSpaces = parts.length === 1 && parts[0] === text && !spec.wordsMeant;
  return parts
    .flatMap((part) => {
      const words = part.match(wordPattern) ?? [];
      return splitsAtSpaces || words.every((word) => looksLikeItems(spec, word)) ? words : part;
    })
    .map((item) => item.trim().replace(quotesPattern, "$1").trim())
    .filter((item) => item !== "");
}

/** `1,500` could be one number or two, and so could `1,5` where decimals are allowed. */
function assertNoAmbiguousComma({ registration: { type } }: ItemSpec, text: string): void {
  if (!numberTypes.includes(type)) return;
  const pattern = type === Type.Number ? /^-?\d+,\d+$|^-?\d{1,3}(,\d{3})+(\.\d+)?$/ : /^-?\d{1,3}(,\d{3})+$/;
  const number = text.match(/[^\s;]*[^\s;,]/g)?.find((word) => pattern.test(word));
  if (number) {
    throw new UserError(
      "I can't tell whether {number} is one number or several. Put a space between numbers, and no commas inside them.",
      { number: clip(number, 60) },
    );
  }
}

/** Whether a word can only be meant as items: mentions or IDs in a list of users, or numbers in a list of numbers. */
function looksLikeItems({ registration: { type } }: ItemSpec, word: string): boolean {
  if (lookupTypes.includes(type)) return /^(?:<[@#][!&]?\d+>|\d{17,20}(?!\d)|[,;])+$/.test(word);
  return numberTypes.includes(type) && /^[-+\d.,;]+$/.test(word);
}

/** In a prefix command, a list continues while its words look like items or are joined by commas. */
function countListWords(spec: ItemSpec, words: readonly string[]): number {
  const endsWithSeparator = (word = ""): boolean => /[,;]$/.test(word);
  const end = words.findIndex(
    (word, index) =>
      !looksLikeItems(spec, word) && !endsWithSeparator(words[index - 1]) && !(index === 0 && endsWithSeparator(word)),
  );
  return end === -1 ? words.length : end;
}
