import { ChannelType } from "discord-api-types/v10";
import { chatChannelTypes, parseDuration, postChannelTypes, snowflake, UserError } from "edgewise";
import type { DurationBounds } from "edgewise/text";
import * as z from "zod";

interface DisplayOptions {
  readonly hint?: string;
  readonly placeholder?: string;
  /** Whether names such as `#rules` and `:wave:` are converted to the channel and the emoji when saved. */
  readonly mentions?: boolean;
}

/** Describes how an editor displays one field of a block. */
interface Input extends DisplayOptions {
  readonly label: string;
  readonly kind: "line" | "paragraph" | "lines" | "choice" | "toggle" | "channel" | "role" | "user";
  /** Whether the picker accepts several IDs. */
  readonly many?: boolean;
  /** Whether the text may contain placeholders. */
  readonly template?: boolean;
  readonly choices?: Readonly<Record<string, string>>;
  readonly channelTypes?: readonly ChannelType[];
  /** Throws a `UserError` if the text is invalid. */
  parse?(text: string): unknown;
}

const inputs = new WeakMap<z.core.$ZodType, Input>();

function withInput<Schema extends z.ZodType>(schema: Schema, display: Input): Schema {
  inputs.set(schema, display);
  return schema;
}

const maxPicks = 50;
const { GuildVoice, GuildStageVoice, GuildCategory } = ChannelType;

/** Common sets of channel types for `input.channel`. */
export const channelTypes = {
  any: [...postChannelTypes, GuildVoice, GuildStageVoice],
  voice: [GuildVoice, GuildStageVoice],
  category: [GuildCategory],
} as const;

type TextOptions = DisplayOptions & Pick<Input, "template" | "parse"> & { readonly max?: number };
type IdList = z.ZodArray<typeof snowflake>;

const text = (max: number): z.ZodString => z.string().trim().min(1).max(max);
const ids = (): IdList => z.array(snowflake).min(1).max(maxPicks);

/** The field types that a block can declare. Add `.optional()` or `.default()` as with any zod schema. */
export const input = {
  line: (label: string, { max = 200, ...display }: TextOptions = {}): z.ZodString =>
    withInput(text(max), { ...display, label, kind: "line" }),
  paragraph: (label: string, { max = 2000, ...display }: TextOptions = {}): z.ZodString =>
    withInput(text(max), { template: true, ...display, label, kind: "paragraph" }),
  lines: (label: string, display: DisplayOptions = {}): z.ZodArray<z.ZodString> =>
    withInput(z.array(text(2000)).min(1).max(maxPicks), { ...display, label, kind: "lines", template: true }),
  /** Stored as the user wrote it, such as `1h30m`. */
  duration: (label: string, bounds: DurationBounds): z.ZodString =>
    withInput(text(100), { label, kind: "line", placeholder: "10m", parse: (text) => parseDuration(text, bounds) }),
  /** Stored as text, like every value in a rule, so read it with `Number`. */
  integer: (label: string, bounds: { readonly min: number; readonly max: number }): z.ZodString =>
    withInput(text(20), { label, kind: "line", parse: (text) => assertInteger(text, bounds) }),
  choice: <const Value extends string>(label: string, choices: Record<Value, string>): z.ZodType<Value, Value> => {
    const values = Object.keys(choices).filter((key): key is Value => key in choices);
    return withInput(z.literal(values), { label, kind: "choice", choices });
  },
  toggle: (label: string): z.ZodBoolean => withInput(z.boolean(), { label, kind: "toggle" }),
  variable: (label: string): z.ZodString =>
    withInput(text(32), { label, kind: "line", placeholder: "greeting", parse: assertVariableName }),
  channel: (label: string, types: readonly ChannelType[]): z.ZodString =>
    withInput(snowflake.clone(), { label, kind: "channel", channelTypes: types }),
  channels: (label: string): IdList =>
    withInput(ids(), { label, kind: "channel", many: true, channelTypes: chatChannelTypes }),
  role: (label: string): z.ZodString => withInput(snowflake.clone(), { label, kind: "role" }),
  roles: (label: string): IdList => withInput(ids(), { label, kind: "role", many: true }),
  users: (label: string, display: DisplayOptions): IdList =>
    withInput(ids(), { ...display, label, kind: "user", many: true }),
};

function assertInteger(text: string, { min, max }: { readonly min: number; readonly max: number }): void {
  if (!/^-?\d+$/.test(text) || Number(text) < min || Number(text) > max)
    throw new UserError("Enter a whole number from {min} to {max}.", { min, max });
}

function assertVariableName(name: string): void {
  if (!/^[a-z]\w*$/i.test(name))
    throw new UserError("The name must start with a letter and contain only letters, digits and underscores.");
}

export interface Field extends Input {
  readonly key: string;
  readonly required: boolean;
  readonly defaultValue: unknown;
}

export function listInputs(shape: Readonly<Record<string, z.ZodType>>): Field[] {
  return Object.entries(shape).map(([key, schema]) => {
    const isWrapped = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault;
    const display = inputs.get(isWrapped ? schema.def.innerType : schema);
    if (!display) throw new Error(`The field ${key} was not made with \`input\``);
    const defaultValue = schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined;
    return { ...display, key, required: !isWrapped, defaultValue };
  });
}
