import * as z from "zod";

/** A value that the operator sets on the Worker, such as an API key or the URL of a service. */
export interface Variable {
  /** Shown in the generated reference. */
  readonly description: string;
  /** Build it from `variableType`. The variable is required unless the schema is optional or has a default. */
  readonly schema: z.ZodType;
  /**
   * `true` redacts the value from every log. A function returns the parts of a larger value to redact. As a safety net,
   * it defaults to `true` for a name that ends in `_TOKEN`, `_SECRET` or `_API_KEY`. A password in a URL is always redacted.
   */
  readonly secret?: boolean | ((value: unknown) => readonly string[]);
  /** Whether `edgewise init` generates a random value if there is none. A function decides from the other variables. */
  readonly generate?: boolean | ((existing: Readonly<Record<string, string | undefined>>) => boolean);
}

/** Variable declarations, by name. */
export type VariableDeclarations = Readonly<Record<string, Variable>>;

/** The parsed values of some declarations. */
export type VariableValues<Declarations extends VariableDeclarations> = Readonly<
  z.output<z.ZodObject<{ -readonly [Name in keyof Declarations]: Declarations[Name]["schema"] }>>
>;

const placeholder = /^(your[-_ ]|<.*>$|change[-_ ]?me$|replace[-_ ]?me$|x{4,}$)/i;
const secretName = /_(TOKEN|SECRET|API_KEY)$/;

const text = z
  .string({ error: (issue) => (issue.input === undefined ? "is missing" : "must be a string, so put it in quotes") })
  .refine((value) => !placeholder.test(value), { error: "is still set to a placeholder", abort: true });

function oneOf<const Word extends string>(...words: Word[]): z.ZodType<Word, string> {
  return text.toLowerCase().pipe(z.enum(words, `must be one of ${words.join(", ")}`));
}

/**
 * Zod schemas for variables. Each error message continues a sentence that starts with the variable's name, and never
 * includes the value. wrangler.toml can supply numbers and booleans, while secrets and `.dev.vars` are always strings.
 */
export const variableType = {
  /** Any string except a leftover placeholder such as `your-key-here`. */
  text,
  /** A Discord ID. */
  id: text.regex(/^\d{17,20}$/, "must be a Discord ID of 17 to 20 digits"),
  /** An HTTP or HTTPS URL. Trailing slashes are removed. */
  url: text
    .refine((value) => /^https?:\/\//i.test(value) && URL.canParse(value), "must be an http:// or https:// URL")
    .transform((value) => value.replace(/\/+$/, "")),
  /** `true` or `false`, which is the default. */
  flag: z
    .union([z.boolean(), oneOf("true", "false").transform((word) => word === "true")], "must be true or false")
    .default(false),
  /** One of these lowercase words. The operator may write it in any case. */
  oneOf,
  /** An integer from `min` to `max`, inclusive. */
  integer(min: number, max: number): z.ZodType<number, string | number> {
    const error = `must be a whole number from ${min} to ${max}`;
    return z
      .union([z.number(), z.string().regex(/^\d+$/, error).transform(Number)], error)
      .refine((value) => Number.isInteger(value) && value >= min && value <= max, error);
  },
};

export interface ParsedVariables {
  /** The variables that are valid and have a value. */
  readonly values: Record<string, unknown>;
  /** A sentence for each mistake. It starts with the variable's name, and never includes the value. */
  readonly problems: string[];
}

/** Validates each declared variable in `env`. Whitespace is trimmed, and an empty string counts as unset. */
export function parseVariables(declarations: VariableDeclarations, env: object): ParsedVariables {
  const parsed: ParsedVariables = { values: {}, problems: [] };
  for (const [name, { schema }] of Object.entries(declarations)) {
    const { data, error } = schema.safeParse(readInput(env, name));
    if (error) parsed.problems.push(...error.issues.map(({ message }) => `${name} ${message}`));
    if (data !== undefined) parsed.values[name] = data;
  }
  return parsed;
}

/** Lists the strings to redact from logs. It also works on invalid variables, for which there are no `parsed` values. */
export function listSecrets(declarations: VariableDeclarations, env: object, parsed: object = {}): string[] {
  return Object.entries(declarations).flatMap(([name, variable]) => {
    const value: unknown = Reflect.get(parsed, name);
    return findSecrets(name, variable, typeof value === "string" ? value : readInput(env, name));
  });
}

function readInput(env: object, name: string): unknown {
  const value: unknown = Reflect.get(env, name);
  return typeof value === "string" ? value.trim() || undefined : value;
}

function findSecrets(name: string, { secret = secretName.test(name) }: Variable, value: unknown): readonly string[] {
  if (value === undefined) return [];
  if (typeof secret === "function") return secret(value);
  if (typeof value !== "string") return [];
  if (secret) return [value];
  const password = URL.canParse(value) ? new URL(value).password : "";
  return password ? [`:${password}@`] : [];
}
