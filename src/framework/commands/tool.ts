import { type APIApplicationCommandBasicOption, ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";
import { UserError } from "../errors/user-error.ts";
import type { Bot } from "../services/bot.ts";
import { plainLine } from "../text/markdown.ts";
import type { RawValue } from "./option.ts";
import { sortOptions } from "./registration.ts";
import type { CommandInput, Route } from "./route.ts";

/** A command in the form of a tool that an AI model can call. */
export interface Tool {
  /** The command's qualified name with underscores, such as `stock_buy`. */
  readonly name: string;
  readonly description: string;
  readonly schema: ToolSchema;
  readonly confirm: boolean;
  readonly readOnly: boolean;
  readonly quotes: boolean;
  readonly route: Route;
}

/** The JSON Schema of a tool's arguments. */
export interface ToolSchema {
  readonly type: "object";
  readonly properties: Record<string, ParameterSchema>;
  readonly required: string[];
}

interface ParameterSchema {
  readonly type: "string" | "integer" | "number" | "boolean";
  readonly description: string;
  readonly enum?: (string | number)[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly maxLength?: number;
}

const jsonTypes: Partial<Record<Type, ParameterSchema["type"]>> = {
  [Type.String]: "string",
  [Type.Integer]: "integer",
  [Type.Number]: "number",
  [Type.Boolean]: "boolean",
};

/** Builds a tool for each command that declares `tool`. The list is not filtered by permissions. */
export function buildTools({ commands }: Bot): Tool[] {
  return [...commands.values()].flatMap((route) => {
    const { tool, description } = route.command;
    if (!tool) return [];
    // A model cannot attach a file.
    const options = sortOptions(route.command).filter(({ type }) => type !== Type.Attachment);
    const schema: ToolSchema = {
      type: "object",
      properties: Object.fromEntries(options.map((option) => [option.name, buildParameterSchema(option)])),
      required: options.filter(({ required }) => required).map(({ name }) => name),
    };
    const flags = { confirm: false, readOnly: false, quotes: false, ...(tool !== true && tool) };
    return { name: route.name.replaceAll(" ", "_"), description, schema, route, ...flags };
  });
}

function buildParameterSchema(option: APIApplicationCommandBasicOption): ParameterSchema {
  const type = jsonTypes[option.type];
  if (!type) return { type: "string", description: `${option.description} (a mention, or an ID as a string)` };
  return {
    type,
    description: option.description,
    enum: "choices" in option ? option.choices?.map(({ value }) => value) : undefined,
    minimum: "min_value" in option ? option.min_value : undefined,
    maximum: "max_value" in option ? option.max_value : undefined,
    maxLength: "max_length" in option ? option.max_length : undefined,
  };
}

/**
 * Converts a model's arguments into a command's input. Numbers may be given as strings. An unknown argument is refused,
 * because ignoring a misspelled `duration` would make a ban permanent.
 */
export function parseToolInput({ schema }: Pick<Tool, "schema">, args: unknown): CommandInput {
  if (typeof args !== "object" || Array.isArray(args)) throw new UserError("The arguments must be a JSON object.");
  const values = new Map<string, RawValue>();
  for (const [name, value] of Object.entries(args ?? {})) {
    const label = plainLine(clip(name, 40));
    if (!Object.hasOwn(schema.properties, name)) throw new UserError("There is no option named {label}.", { label });
    if (value === null || value === "") continue;
    // An ID sent as a JSON number has lost its last digits, and would point to the wrong user.
    const isExact = typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    if (typeof value !== "string" && typeof value !== "boolean" && !isExact) {
      throw new UserError("{label} must be a string.", { label });
    }
    values.set(name, value);
  }
  return { values };
}
