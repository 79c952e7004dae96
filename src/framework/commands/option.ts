import type { APIApplicationCommandBasicOption } from "discord-api-types/v10";
import type { Awaitable, CallerContext, MemberContext } from "../context.ts";
import type { Resolved } from "../interactions/interaction.ts";

/** A value as Discord sends it. Every option also reads its value from text. */
export type RawValue = string | number | boolean;

type Suggestion = string | { readonly name: string; readonly value: string | number };

type Unnamed<T> = T extends unknown ? Omit<T, "name" | "required"> : never;

export interface OptionSpec<T> {
  readonly registration: Unnamed<APIApplicationCommandBasicOption>;
  /** Throws a `UserError` for what it cannot accept. */
  parse(raw: RawValue, ctx: CallerContext, resolved: Resolved): Awaitable<T>;
  /**
   * In a prefix command: how many of the next words are meant for this option, or 0 if none is. They never fall to the
   * next option, even if they can't be parsed. Without it, the option takes the fewest words that it can parse.
   */
  wordsMeant?(words: readonly string[]): number;
  /** Of an option that reads as one of several. A refusal names each by its description. */
  readonly alternatives?: readonly OptionSpec<T>[];
  /** The value when the option is left out. Without it, the option is required. */
  readonly fallback?: { readonly value: T };
  /** `others` holds the options filled in so far, unparsed. */
  suggest?(
    ctx: MemberContext,
    typed: string,
    others: ReadonlyMap<string, RawValue | undefined>,
  ): Awaitable<readonly Suggestion[]>;
}

/** One argument of a command, which the handler receives as a `T`. */
export class Option<T> {
  readonly spec: OptionSpec<T>;

  constructor(spec: OptionSpec<T>) {
    this.spec = spec;
  }

  optional(): Option<T | undefined> {
    return new Option<T | undefined>({ ...this.spec, fallback: { value: undefined } });
  }

  default(value: T): Option<T> {
    return new Option({ ...this.spec, fallback: { value } });
  }

  /** Suggestions while typing in a server, of which the first 25 show. Users can still send anything. */
  autocomplete(suggest: NonNullable<OptionSpec<T>["suggest"]>): Option<T> {
    return new Option({ ...this.spec, suggest });
  }
}

export type Options = Readonly<Record<string, Option<unknown>>>;

export type Arguments<Declared extends Options> = {
  readonly [Name in keyof Declared]: Declared[Name] extends Option<infer T> ? T : never;
};
