import * as z from "zod";

// The format of `AI_CONFIG`. Error messages name a key but never its value, which may be a secret.

export const keyVariables = ["DEEPSEEK_API_KEY", "GEMINI_API_KEY", "ANTHROPIC_API_KEY", "GROK_API_KEY"] as const;

const httpUrl = z.url({ protocol: /^https?$/, error: "must be an http or https URL" });
const name = z.string().trim().min(1);
const headerName = z.string().regex(/^[\w-]+$/, "must be a valid header name");
const seconds = z.number().positive().max(600);

export const providerSchema = z.strictObject({
  url: httpUrl,
  model: name,
  spec: z.enum(["openai", "anthropic"]).default("openai"),
  api_key_env: z.enum(keyVariables).nullish(),
  api_key: name.optional(),
  auth_header: headerName.optional(),
  auth_scheme: z.string().optional(),
  headers: z.record(headerName, z.string()).default({}),
  extra_body: z.record(z.string(), z.json()).default({}),
  max_tokens: z.int().positive().default(8192),
  timeout_secs: seconds.default(90),
  supports_vision: z.boolean().default(false),
  supports_tools: z.boolean().default(true),
  is_reasoner: z.boolean().default(false),
  refusal_markers: z.array(name).default([]),
});

export const configSchema = z.strictObject({
  version: z.literal(1).optional(),
  providers: z.record(name, z.record(z.string(), z.unknown())).default({}),
  routing: z
    .strictObject({ chat: name, vision: name.optional(), reasoner: name.optional(), fast: name.optional() })
    .optional(),
  fallback: z
    .strictObject({
      on_censored: z.array(name).optional(),
      on_error: z.union([z.boolean(), z.array(name)]).default(true),
      refusal_check: z.boolean().default(true),
      refusal_check_max_chars: z.int().nonnegative().default(1200),
      refusal_check_prompt: name.optional(),
      censored_reply: name.max(2000).optional(),
    })
    .prefault({}),
  search: z
    .strictObject({
      backends: z.array(z.enum(["brave", "searxng", "duckduckgo"])).default(["brave", "searxng", "duckduckgo"]),
      searxng_url: httpUrl.optional(),
      duckduckgo_url: httpUrl.default("https://html.duckduckgo.com/html/"),
      timeout_secs: seconds.default(10),
    })
    .prefault({}),
  max_daily_tokens: z.int().positive().optional(),
});

export type AiConfig = z.output<typeof configSchema>;
export type ProviderEntry = z.input<typeof providerSchema>;

export interface Provider extends z.output<typeof providerSchema> {
  readonly name: string;
}
