import {
  type ApplicationCommandOptionAllowedChannelType,
  ChannelType,
  ApplicationCommandOptionType as Type,
} from "discord-api-types/v10";
import type { Awaitable, CallerContext } from "../context.ts";
import type { Attachment, Channel, Member, Mentionable, Person, Role } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { type DurationBounds, parseDuration } from "../text/duration.ts";
import { countDurationWords, meansPermanent } from "../text/duration-in-text.ts";
import { mention } from "../text/markdown.ts";
import { type Bounds, checkLength, parseInteger, parseNumber, parseYesOrNo } from "../text/parse-values.ts";
import { buildListOption } from "./list-option.ts";
import { findChannel, findMentionable, findRole, findUser } from "./lookup.ts";
import { Option, type OptionSpec, type RawValue } from "./option.ts";

/**
 * Builders for a command's options. An option is required unless you add `.optional()` or `.default()`. Bounds are sent
 * to Discord, and checked again when the value is parsed.
 *
 * @example
 * options: {
 *   user: option.member("Who to remind"),
 *   delay: option.duration("How long to wait", { max: 7 * day }).default(hour),
 * }
 */
export const option = {
  /** A trimmed string that is never blank. */
  string: (description: string, { min, max }: Bounds = {}): Option<string> =>
    new Option({
      registration: { type: Type.String, description, min_length: min, max_length: max },
      parse: (raw) => checkLength(String(raw).trim(), { min: min ?? 1, max }),
    }),

  integer: (description: string, bounds: Bounds = {}): Option<number> =>
    new Option({
      registration: { type: Type.Integer, description, min_value: bounds.min, max_value: bounds.max },
      parse: (raw) => parseInteger(raw, bounds),
    }),

  number: (description: string, bounds: Bounds = {}): Option<number> =>
    new Option({
      registration: { type: Type.Number, description, min_value: bounds.min, max_value: bounds.max },
      parse: (raw) => parseNumber(raw, bounds),
    }),

  boolean: (description: string): Option<boolean> =>
    new Option({ registration: { type: Type.Boolean, description }, parse: parseYesOrNo }),

  /** Any Discord user. `member` is set if they are in this server. */
  user: (description: string): Option<Person> =>
    new Option({ registration: { type: Type.User, description }, parse: parsePerson }),

  member: (description: string): Option<Member> =>
    new Option({
      registration: { type: Type.User, description },
      async parse(...input) {
        const { member, ...user } = await parsePerson(...input);
        if (!member) throw new UserError("{user} isn't in this server.", { user: mention.user(user.id) });
        return { ...user, member };
      },
    }),

  role: (description: string): Option<Role> =>
    new Option({
      registration: { type: Type.Role, description },
      parse: resolveById(findRole, () => new UserError("I couldn't find that role. Mention it or enter its ID.")),
    }),

  channel: (description: string, types?: readonly ChannelType[]): Option<Channel> =>
    new Option({
      registration: { type: Type.Channel, description, channel_types: types?.filter(isServerChannelType) },
      async parse(...input) {
        const channel = await parseChannel(...input);
        if (types && !types.includes(channel.type))
          throw new UserError("That type of channel can't be used here. Choose another one.");
        return channel;
      },
    }),

  mentionable: (description: string): Option<Mentionable> =>
    new Option({
      registration: { type: Type.Mentionable, description },
      parse: resolveById(
        findMentionable,
        () => new UserError("I couldn't find that user or role. Try mentioning them instead."),
      ),
    }),

  attachment: (description: string): Option<Attachment> =>
    new Option({
      registration: { type: Type.Attachment, description },
      parse: resolveById(
        (_ctx, id, resolved) => resolved.attachments?.[id],
        () => new UserError("I didn't receive that file. Please attach it again."),
      ),
    }),

  /** Takes choices as `{ value: "Label" }`. The argument's type is the union of the values. */
  choice: <const Value extends string>(description: string, labels: Readonly<Record<Value, string>>): Option<Value> => {
    const values = Object.keys(labels).filter((key): key is Value => key in labels);
    return new Option({
      registration: {
        type: Type.String,
        description,
        choices: values.map((value) => ({ name: labels[value], value })),
      },
      parse(raw, { t }) {
        const entered = String(raw).trim().toLowerCase();
        const chosen = values.find((value) => {
          const label: string = labels[value];
          return [value, label, t.declared(label)].some((text) => text.toLowerCase() === entered);
        });
        if (chosen === undefined) throw new UserError("Choose one of: {values}.", { values: values.join(", ") });
        return chosen;
      },
    });
  },

  /** A duration in milliseconds, from one second to 365 days by default. */
  duration: (description: string, bounds?: DurationBounds): Option<number> =>
    new Option({
      ...option.custom(description, (text) => parseDuration(text, bounds)).spec,
      wordsMeant: countDurationWords,
    }),

  /** Like `duration`, but a word such as "permanent" gives `Infinity`. */
  durationOrPermanent: (description: string, bounds?: DurationBounds): Option<number> =>
    new Option({
      ...option.custom(description, (text) =>
        meansPermanent(text) ? Number.POSITIVE_INFINITY : parseDuration(text, bounds),
      ).spec,
      wordsMeant: countDurationWords,
    }),

  /** A string option with your own parser, which throws a `UserError` for invalid input. */
  custom: <T>(
    description: string,
    parse: (text: string, ctx: CallerContext) => Awaitable<T>,
    { wordsMeant }: Pick<OptionSpec<T>, "wordsMeant"> = {},
  ): Option<T> =>
    new Option({
      wordsMeant,
      registration: { type: Type.String, description },
      parse: (raw, ctx) => parse(String(raw).trim(), ctx),
    }),

  /**
   * Several values in one option, each parsed by `item`. Members separate them with commas, or with spaces if they use
   * no commas. A list holds 1 to 100 items by default, or up to 10 users, roles or channels.
   *
   * @example
   * winners: option.list("Who won", option.member("A winner"), { max: 3 })
   */
  list: buildListOption,

  /** A string that is parsed by the first option or, if that fails, by the second. Errors quote both descriptions. */
  either: <First, Second>(description: string, first: Option<First>, second: Option<Second>): Option<First | Second> =>
    new Option<First | Second>({
      registration: { type: Type.String, description },
      alternatives: [first.spec, second.spec],
      async parse(raw, ctx, resolved) {
        const problems: string[] = [];
        for (const { spec } of [first, second]) {
          try {
            return await spec.parse(raw, ctx, resolved);
          } catch (error) {
            if (!(error instanceof UserError)) throw error;
            problems.push(`- ${ctx.t.declared(spec.registration.description)}: ${ctx.t(error.message, error.values)}`);
          }
        }
        throw new UserError("That doesn't match either accepted format.\n{problems}", {
          problems: problems.join("\n"),
        });
      },
    }),
};

function isServerChannelType(type: ChannelType): type is ApplicationCommandOptionAllowedChannelType {
  return ![ChannelType.DM, ChannelType.GroupDM, ChannelType.GuildDirectory].includes(type);
}

type Parser<T> = OptionSpec<T>["parse"];

/** Builds a parser that takes an ID or a mention, and looks it up with `find`. */
export function resolveById<T>(
  find: (ctx: CallerContext, id: string, resolved: Parameters<Parser<T>>[2]) => Awaitable<T | undefined>,
  notFound: () => UserError,
): Parser<T> {
  return async (raw: RawValue, ctx, resolved) => {
    const [, bare, mentioned] = /^(?:(\d{17,20})|<(?:@[!&]?|#)(\d{17,20})>)$/.exec(String(raw).trim()) ?? [];
    const id = bare ?? mentioned;
    const found = id === undefined ? undefined : await find(ctx, id, resolved);
    if (found === undefined) throw notFound();
    return found;
  };
}

const parsePerson = resolveById(
  findUser,
  () => new UserError("I couldn't find that user. Mention them or enter their ID."),
);
const parseChannel = resolveById(
  findChannel,
  () => new UserError("I couldn't find that channel. Mention it or enter its ID."),
);
