import * as z from "zod";

// The format of discord-bot-rs's config.toml.

const NOT_AN_ID = "must be a Discord ID of 17 to 20 digits";
const id = z
  .string({ error: ({ input }) => (input === undefined ? undefined : NOT_AN_ID) })
  .trim()
  .regex(/^\d{17,20}$/, NOT_AN_ID);
const flag = z.boolean().default(false);
const table = z.record(z.string(), z.unknown());

const provider = z.object({
  url: z.string(),
  model: z.string(),
  api_key_env: z.string(),
  max_tokens: z.int(),
  timeout_secs: z.int().default(30),
  supports_vision: flag,
  supports_tools: z.boolean().default(true),
  is_reasoner: flag,
  spec: z.enum(["openai", "anthropic"]).default("openai"),
  auth_header: z.string().default("Authorization"),
  auth_scheme: z.string().default("Bearer "),
  headers: table.default({}),
  extra_body: table.default({}),
  refusal_markers: z.array(z.string()).default([]),
});

const role = z.string().optional();

const ai = z.object({
  providers: z.record(z.string(), provider).default({}),
  routing: z.object({ chat: z.string(), vision: role, reasoner: role, fast: role }).optional(),
  fallback: z
    .object({
      on_censored: z.array(z.string()).default([]),
      on_error: flag,
      refusal_check: z.boolean().optional(),
      refusal_check_max_chars: z.int().optional(),
      refusal_check_prompt: z.string().optional(),
      censored_reply: z.string().optional(),
    })
    .prefault({}),
});

const minecraft = z.object({
  verify: z.boolean().default(true),
  donator_sync: flag,
  chargeback: flag,
  donator_sync_config: z
    .object({ supporter_role: id, premium_role: id, check_interval: z.int().default(300) })
    .optional(),
  chargeback_config: z
    .object({ staff_channel: id, restricted_role: id, staff_roles: z.array(id).default([]) })
    .optional(),
});

export const oldConfigSchema = z.object({
  bot_name: z.string().optional(),
  command_prefix: z.string(),
  command_root: z.string().regex(/^\S*$/, "can't contain spaces").default("m"),
  personality_file: z.string().default("personality.txt"),
  timezone: z.string().trim().optional(),
  features: z.object({ minecraft: flag, auto_role: flag, join_role: flag, welcome: flag }).prefault({}),
  auto_role: z
    .object({
      from_role: id,
      to_role: id,
      min_age: z.string().default("3d"),
      min_messages: z.int().default(20),
      require_all: flag,
    })
    .optional(),
  join_role: z.object({ role: id }).optional(),
  welcome: z.object({ channel: id, prompt_file: z.string().default("welcome_prompt.txt") }).optional(),
  minecraft: minecraft.optional(),
  ai: ai.optional(),
  search: z
    .object({
      backends: z.array(z.string()).optional(),
      searxng_url: z.string().optional(),
      timeout_secs: z.int().optional(),
    })
    .optional(),
});

export type OldConfig = z.output<typeof oldConfigSchema>;

/** Returns the paths of the keys that the schema does not define. */
export function findUnknownKeys(schema: z.core.$ZodType, value: unknown, path: readonly string[] = []): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return findUnknownKeys(schema.unwrap(), value, path);
  }
  const isTable = schema instanceof z.ZodObject || schema instanceof z.ZodRecord;
  if (!isTable || typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    if (schema instanceof z.ZodRecord) return findUnknownKeys(schema.valueType, inner, [...path, key]);
    if (Object.hasOwn(schema.shape, key)) return findUnknownKeys(schema.shape[key], inner, [...path, key]);
    return [[...path, key].join(".")];
  });
}
