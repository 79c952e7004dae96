import {
  type APIApplicationCommand,
  ApplicationCommandType as CommandType,
  Locale,
  ApplicationCommandOptionType as OptionType,
} from "discord-api-types/v10";
import * as z from "zod";
import { invalid } from "../world/errors.ts";
import type { World } from "../world/world.ts";
import { bitfield, distinct, int, length, parse, text, withoutNulls } from "./parse.ts";

const slashName = z
  .string()
  .regex(/^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u, "Command name is invalid")
  .refine((name) => name === name.toLowerCase(), "Command name is invalid");

function localized(value: z.ZodString): z.ZodOptional<z.ZodType<Partial<Record<Locale, string>>>> {
  return z.partialRecord(z.enum(Locale), value).optional();
}

export const choices = z
  .array(
    z.object({
      name: text(1, 100),
      name_localizations: localized(text(1, 100)),
      value: z.union([text(0, 100), z.number()]),
    }),
  )
  .max(25);

/** Whether a choice's value suits its option. */
export function suits(type: OptionType, value: unknown): boolean {
  if (type === OptionType.Integer) return Number.isSafeInteger(value);
  return type === OptionType.Number
    ? typeof value === "number"
    : type === OptionType.String && typeof value === "string";
}

const named = z.object({
  name: slashName,
  name_localizations: localized(slashName),
  description: text(1, 100),
  description_localizations: localized(text(1, 100)),
});

const NUMERIC = [OptionType.Integer, OptionType.Number];
const ONLY_FOR = {
  choices: [OptionType.String, ...NUMERIC],
  autocomplete: [OptionType.String, ...NUMERIC],
  min_value: NUMERIC,
  max_value: NUMERIC,
  min_length: [OptionType.String],
  max_length: [OptionType.String],
  channel_types: [OptionType.Channel],
};

// Discord leaves these two out of what it returns when they are false.
const flag = z
  .boolean()
  .transform((on) => on || undefined)
  .optional();

const argument = named
  .extend({
    type: z.literal([3, 4, 5, 6, 7, 8, 9, 10, 11]),
    required: flag,
    autocomplete: flag,
    choices: choices.optional(),
    min_value: z.number().optional(),
    max_value: z.number().optional(),
    min_length: int(0, 6000).optional(),
    max_length: int(1, 6000).optional(),
    channel_types: z.array(z.int()).optional(),
  })
  .refine(
    (option) =>
      Object.entries(ONLY_FOR).every(
        ([key, types]) => Reflect.get(option, key) === undefined || types.includes(option.type),
      ),
    "A field does not apply to this type of option",
  )
  .refine((option) => !(option.autocomplete && option.choices?.length), "Autocomplete cannot be set with choices")
  .refine(
    (option) => (option.choices ?? []).every(({ value }) => suits(option.type, value)),
    "A choice is of the wrong type",
  )
  .refine(
    (option) =>
      (option.min_value ?? option.min_length ?? -Infinity) <= (option.max_value ?? option.max_length ?? Infinity),
    "The minimum cannot exceed the maximum",
  );

function list<Option extends { name: string; type: number; required?: boolean }>(
  option: z.ZodType<Option>,
): z.ZodOptional<z.ZodType<Option[] | undefined>> {
  return z
    .array(option)
    .max(25)
    .refine((all) => distinct(all.map(({ name }) => name)), "Option names must be unique")
    .refine(
      (all) => new Set(all.map(({ type }) => type <= OptionType.SubcommandGroup)).size < 2,
      "Subcommands cannot be mixed with other options",
    )
    .refine(
      (all) => all.every((one, index) => !one.required || index === 0 || all[index - 1]?.required),
      "Required options must be placed before non-required options",
    )
    .transform((all) => (all.length > 0 ? all : undefined))
    .optional();
}

const subcommand = named.extend({ type: z.literal(OptionType.Subcommand), options: list(argument) });
const group = named.extend({ type: z.literal(OptionType.SubcommandGroup), options: list(subcommand) });

const common = {
  default_member_permissions: bitfield.optional(),
  dm_permission: z.boolean().optional(),
  contexts: z.array(int(0, 2)).min(1).optional(),
  integration_types: z.array(int(0, 1)).min(1).optional(),
  nsfw: z.boolean().default(false),
};

const command = z.discriminatedUnion("type", [
  named.extend({
    ...common,
    type: z.literal(CommandType.ChatInput).default(CommandType.ChatInput),
    options: list(z.discriminatedUnion("type", [argument, subcommand, group])),
  }),
  z.object({
    ...common,
    type: z.literal([CommandType.User, CommandType.Message]),
    name: text(1, 32),
    name_localizations: localized(text(1, 32)),
    description: z.literal("").default(""),
    options: z
      .tuple([])
      .transform(() => undefined)
      .optional(),
  }),
]);

interface Sized {
  name: string;
  name_localizations?: object;
  description?: string;
  description_localizations?: object;
  value?: string | number;
  options?: Sized[];
  choices?: Sized[];
}

/** The size that counts toward Discord's limit. Only the longest translation of each text counts. */
function size(part: Sized): number {
  const longest = (base = "", translations = {}): number =>
    Math.max(...[base, ...Object.values<string>(translations)].map(length));
  const own = longest(part.name, part.name_localizations) + longest(part.description, part.description_localizations);
  return [...(part.options ?? []), ...(part.choices ?? [])].reduce(
    (sum, child) => sum + size(child),
    own + length(String(part.value ?? "")),
  );
}

/** Discord's bulk overwrite. A command keeps its ID as long as its name does not change. */
export function overwriteCommands(world: World, body: unknown, guildId: string | undefined): APIApplicationCommand[] {
  const given = parse(z.array(command), withoutNulls(body));
  if (!distinct(given.map(({ type, name }) => `${type} ${name}`)))
    invalid("name", "Application command names must be unique");
  for (const [type, ofType] of Map.groupBy(given, (one) => one.type)) {
    const limit = type === CommandType.ChatInput ? 100 : 15;
    if (ofType.length > limit) invalid("type", `Maximum number of ${CommandType[type]} commands reached (${limit})`);
  }
  for (const [index, one] of given.entries())
    if (size(one) > 8000) invalid(String(index), "Command exceeds maximum size (8000)");

  const { application } = world;
  const before = application.commands.get(guildId);
  const stored = given.map(({ dm_permission = true, contexts = null, integration_types = [0], ...one }) => ({
    id: before?.find(({ type, name }) => type === one.type && name === one.name)?.id ?? world.createId(),
    application_id: application.id,
    version: world.createId(),
    default_member_permissions: null,
    name_localizations: null,
    description_localizations: null,
    ...one,
    ...(guildId ? { guild_id: guildId } : { dm_permission, contexts, integration_types }),
  })) as APIApplicationCommand[];
  application.commands.set(guildId, stored);
  world.events.emit("commands");
  return stored;
}
