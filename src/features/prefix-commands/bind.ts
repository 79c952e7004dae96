import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import { clip, plainLine, type Translate, UserError } from "edgewise";
import type { PrefixOption } from "edgewise/commands";
import { prefixError } from "edgewise/errors";
import { findWord, splitWords, type Word } from "./words.ts";

/** Enough for a role's name without quotes. */
const maxWordsInValue = 5;
/** Enough for `for 1 day, 2 hours and 5 min` and the word after it. */
const maxWordsAhead = 10;
const flagPattern = /^(?:--([\w-]+)(?:[:=]|$)|([\w-]+)[:=])/;

/** Turns text into the option's raw value, or throws a `UserError`. */
export type ParseValue = (option: PrefixOption, text: string) => Promise<string>;

type Values = ReadonlyMap<string, string>;

interface Flag {
  readonly option: PrefixOption;
  readonly valueAt: number;
  /** `--name`, with no `=`. */
  readonly isBare: boolean;
}

/** Assigns a line's words to a command's options. If that fails, the error is about the furthest word reached. */
export async function bindArguments(
  t: Translate,
  options: readonly PrefixOption[],
  line: string,
  parse: ParseValue,
): Promise<Values> {
  const textOptions = options.filter(({ takes }) => takes !== "file");
  const search = new Search(t, textOptions, line, parse);
  const values = await search.from(0, 0, new Map());
  if (values) return values;
  throw search.failure.error;
}

/**
 * A backtracking search from left to right. Each option takes the fewest words that it can parse, or none if optional.
 */
class Search {
  failure: { readonly at: number; readonly error: unknown } = { at: -1, error: undefined };
  readonly #t: Translate;
  readonly #options: readonly PrefixOption[];
  readonly #line: string;
  readonly #parse: ParseValue;
  readonly #parsed = new Map<string, Promise<string>>();
  readonly #tried = new Set<string>();

  constructor(t: Translate, options: readonly PrefixOption[], line: string, parse: ParseValue) {
    this.#t = t;
    this.#options = options;
    this.#line = line;
    this.#parse = parse;
  }

  /** `nextOption` is the index of the first option that may still take a word without being named. */
  async from(position: number, nextOption: number, values: Values): Promise<Values | undefined> {
    const state = [position, nextOption, ...[...values.keys()].sort()].join();
    if (this.#tried.has(state)) return undefined;
    this.#tried.add(state);

    const word = findWord(this.#line, position);
    if (!word) {
      const missing = this.#options.find(({ name, spec }) => !spec.fallback && !values.has(name));
      return missing ? this.#fail(this.#line.length, new UserError("This is required."), missing) : values;
    }
    const flag = this.#findFlag(word, values);
    if (flag?.isBare && isSwitch(flag.option))
      return this.from(word.end, nextOption, withValue(values, flag.option, "true"));
    if (flag) return this.#take(flag.option, flag.valueAt, nextOption, values);

    const index = this.#options.findIndex(
      ({ name, takes }, at) => at >= nextOption && takes !== "name" && !values.has(name),
    );
    const option = this.#options[index];
    if (!option) {
      const text = plainLine(clip(word.value, 60));
      return this.#fail(word.start, new UserError("I didn't understand “{text}”.", { text }));
    }
    if (isSwitch(option) && normalizeName(word.value) === option.name) {
      return this.from(word.end, index + 1, withValue(values, option, "true"));
    }
    // Skipping a mistyped duration would make it the reason, and the ban permanent.
    const meant = this.#countIntendedWords(option, this.#nextWords(option, word.start, values), values);
    const taken =
      meant === 0 && option.spec.fallback ? undefined : await this.#take(option, word.start, index + 1, values);
    if (taken || !option.spec.fallback) return taken;
    if (meant && !this.#isNamedLater(option, word.end, values)) return this.#suggestRest(word, values);
    return this.from(position, index + 1, values);
  }

  #isNamedLater(option: PrefixOption, position: number, values: Values): boolean {
    return [...splitWords(this.#line, position)].some((word) => this.#findFlag(word, values)?.option === option);
  }

  /** The `2` in `2 alt accounts` is refused as a duration, so the refusal says how to make it the reason. */
  #suggestRest({ start }: Word, values: Values): undefined {
    const rest = this.#options.find(({ name, takes }) => takes === "rest" && !values.has(name));
    const { at, error } = this.failure;
    if (!rest || at !== start || !(error instanceof UserError)) return undefined;
    const text = { problem: this.#t(error.message, error.values), name: rest.name };
    this.failure = {
      at,
      error: new UserError("{problem} If that was meant for the {name} option, put `{name}:` in front of it.", text),
    };
    return undefined;
  }

  async #take(option: PrefixOption, position: number, nextOption: number, values: Values): Promise<Values | undefined> {
    const words = this.#nextWords(option, position, values);
    const [first] = words;
    if (!first) return this.#fail(position, new UserError("This is required."), option);
    const count = option.takes === "rest" ? words.length : this.#countIntendedWords(option, words, values);
    for (const last of count ? words.slice(count - 1, count) : words.slice(0, maxWordsInValue)) {
      const text = last === first && !option.spec.isList ? first.value : this.#line.slice(first.start, last.end);
      const value = await this.#parseOnce(option, text).catch((error: unknown) => {
        if (!(error instanceof UserError)) throw error;
        return this.#fail(first.start, error, option);
      });
      const found =
        value === undefined ? value : await this.from(last.end, nextOption, withValue(values, option, value));
      if (found) return found;
    }
    return undefined;
  }

  /**
   * How many words were meant for the option, if it can tell. It cannot in `180d 14d` when two durations are expected.
   */
  #countIntendedWords(option: PrefixOption, words: readonly Word[], values: Values): number | undefined {
    const { wordsMeant } = option.spec;
    const later = this.#options.slice(this.#options.indexOf(option) + 1);
    if (later.some(({ name, spec }) => spec.wordsMeant === wordsMeant && !values.has(name))) return undefined;
    return wordsMeant?.(words.map(({ value }) => value));
  }

  /** The words that the option could take: those up to the next flag, or a single quoted value. */
  #nextWords(option: PrefixOption, position: number, values: Values): Word[] {
    const filled = withValue(values, option, "");
    const words = [];
    for (const word of splitWords(this.#line, position)) {
      if (this.#findFlag(word, filled)) break;
      words.push(word);
      const isUnlimited = option.takes === "rest" || option.spec.isList;
      if (!isUnlimited && (words[0]?.isQuoted || words.length === maxWordsAhead)) break;
    }
    return words;
  }

  /** Only an option that has no value yet can be named, so `user:` inside a ban's reason does not change the target. */
  #findFlag({ value, start, isQuoted }: Word, values: Values): Flag | undefined {
    const [whole = "", dashed, plain] = (!isQuoted && flagPattern.exec(value)) || [];
    const named = normalizeName(dashed ?? plain ?? "");
    const option = this.#options.find(({ name }) => name === named && !values.has(name));
    return option && { option, valueAt: start + whole.length, isBare: whole === `--${dashed}` };
  }

  #parseOnce(option: PrefixOption, text: string): Promise<string> {
    const key = `${option.name} ${text}`;
    const parsing = this.#parsed.get(key) ?? this.#parse(option, text);
    this.#parsed.set(key, parsing);
    return parsing;
  }

  #fail(at: number, error: UserError, option?: PrefixOption): undefined {
    if (at > this.failure.at) this.failure = { at, error: option ? prefixError(this.#t, option.name, error) : error };
    return undefined;
  }
}

const normalizeName = (name: string): string => name.toLowerCase().replaceAll("-", "_");
const isSwitch = ({ spec }: PrefixOption): boolean => spec.registration.type === Type.Boolean;
const withValue = (values: Values, { name }: PrefixOption, value: string): Values => new Map(values).set(name, value);
