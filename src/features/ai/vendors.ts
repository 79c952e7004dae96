import type { AiConfig, ProviderEntry } from "./config.ts";

const capable = { supports_vision: true, max_tokens: 32_768 };
const thinker = { is_reasoner: true, max_tokens: 65_536, timeout_secs: 300 };
const deepseek = {
  ...capable,
  url: "https://api.deepseek.com",
  api_key_env: "DEEPSEEK_API_KEY",
  model: "deepseek-flash",
} as const;
const anthropic = {
  ...capable,
  url: "https://api.anthropic.com/v1",
  api_key_env: "ANTHROPIC_API_KEY",
  spec: "anthropic",
} as const;

/** Providers that need only an API key. `AI_CONFIG` can override any field, such as a model that has been retired. */
export const builtInProviders: Readonly<Record<string, ProviderEntry>> = {
  deepseek_flash: { ...deepseek, extra_body: { reasoning_effort: "high" } },
  deepseek_flash_max: { ...deepseek, ...thinker, extra_body: { reasoning_effort: "max" } },
  deepseek_flash_fast: {
    ...deepseek,
    max_tokens: 4096,
    timeout_secs: 30,
    extra_body: { thinking: { type: "disabled" } },
  },
  deepseek_pro: { ...deepseek, ...thinker, model: "deepseek-v4-pro", supports_tools: false, supports_vision: false },
  gemini_flash: {
    ...capable,
    url: "https://generativelanguage.googleapis.com/v1beta/openai",
    api_key_env: "GEMINI_API_KEY",
    model: "gemini-3.8-flash",
    timeout_secs: 60,
  },
  claude_sonnet: { ...anthropic, model: "claude-sonnet-5-5" },
  claude_haiku: { ...anthropic, model: "claude-haiku-5-5", max_tokens: 4096, timeout_secs: 30 },
  grok: { ...capable, url: "https://api.x.ai/v1", api_key_env: "GROK_API_KEY", model: "grok-4.7" },
};

/** Without `routing`, the first of these whose key is set is used. */
export const defaultRoutings: readonly NonNullable<AiConfig["routing"]>[] = [
  { chat: "deepseek_flash", reasoner: "deepseek_flash_max", fast: "deepseek_flash_fast" },
  { chat: "gemini_flash" },
  { chat: "claude_sonnet", fast: "claude_haiku" },
  { chat: "grok" },
];

export const aliases: Readonly<Record<string, readonly string[]>> = {
  deepseek_flash: ["deepseek", "deepseek_chat", "deepseek-chat", "deepseek-flash", "deepseek-v4", "deepseek-v4-flash"],
  deepseek_flash_max: ["deepseek_reasoner", "deepseek-reasoner"],
  deepseek_pro: ["deepseek-v4-pro"],
  gemini_flash: ["gemini"],
  claude_sonnet: ["anthropic", "claude"],
  grok: ["xai"],
};
