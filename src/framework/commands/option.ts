import type { APIApplicationCommandBasicOption } from "discord-api-types/v10";
import type { Awaitable, CallerContext, MemberContext } from "../context.ts";
import type { Resolved } from "../interactions/interaction.ts";
import type { Translate } from "../services/translate.ts";

/** A value as Discord sends it. Every option can also parse its value from a string. */
export type RawValue = string | number | boolean;

type Suggestion = string | { readonly name: string; readonly value: string | number };

type Unnamed<T> = T extends unknown ? Omit<T, "name" | "required"> : never;

export interface OptionSpec<T> {
  readonly registration: Unnamed<APIApplicationCommandBasicOption>;
  /** Throws a `UserError` if the value is invalid. */
  parse(raw: RawValue, ctx: CallerContext, resolved: Resolved): Awaitable<T>;
  /**
   * For prefix commands: how many of the next words were meant for this option, or 0 if none were. Those words are
   * never passed on to the next option, even if they fail to parse. If this is missing or returns `undefined`, the
   * option takes the fewest words that it can parse.
   */
  wordsMeant?(words: readonly string[]): number | undefined;
  /** @deprecated Use `wordsMeant`. */
  readonly resembles?: RegExp;
  /** Set by `option.list`. In a prefix command, a list can take any number of words and keeps their quotes. */
  readonly isList?: true;
  /** The options that `option.either` combines. Error messages refer to each by its description. */
  readonly alternatives?: readonly OptionSpec<T>[];
  /** The value to use when the option is omitted. An option without one is required. */
  readonly fallback?: { readonly value: T; readonly describe?: (t: Translate) => string };
  /** Returns autocomplete suggestions. `others` holds the raw values of the options filled in so far. */
  suggest?(
    ctx: MemberContext,
    text: string,
    others: ReadonlyMap<string, RawValue | undefined>,
  ): Awaitable<readonly Suggestion[]>;
}

/** One argument of a command, which the handler receives as a `T`. */
export class Option<T> {
  readonly spec: OptionSpec<T>;

  constructor(spec: OptionSpec<T>) {
    const { resembles, wordsMeant } = spec;
    this.spec =
      resembles && !wordsMeant
        ? { ...spec, wordsMeant: ([word = ""]) => (resembles.test(word) ? 1 : undefined) }
        : spec;
  }

  /**
   * Pass `describe` if leaving the option out has an effect that a member should know about before approving the
   * command for the AI, such as making a ban permanent.
   */
  optional(describe?: (t: Translate) => string): Option<T | undefined> {
    return new Option<T | undefined>({ ...this.spec, fallback: { value: undefined, describe } });
  }

  default(value: T): Option<T> {
    return new Option({ ...this.spec, fallback: { value } });
  }

  /** Adds suggestions, which work only in servers. Discord shows the first 25, and users can still enter anything. */
  autocomplete(suggest: NonNullable<OptionSpec<T>["suggest"]>): Option<T> {
    return new Option({ ...this.spec, suggest });
  }
}

export type Options = Readonly<Record<string, Option<unknown>>>;

export type Arguments<Declared extends Options> = {
  readonly [Name in keyof Declared]: Declared[Name] extends Option<infer T> ? T : never;
};
