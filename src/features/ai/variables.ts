import * as z from "zod";
import { defineVariables, variableType } from "../../framework/index.ts";

/** Searches the text instead of parsing it, so that keys are redacted even if the JSON is invalid. */
function findApiKeys(config: unknown): string[] {
  const json = typeof config === "string" ? config : JSON.stringify(config);
  return [...json.matchAll(/"api_key"\s*:\s*"([^"]{8,})"/g)].flatMap(([, key]) => key ?? []);
}

export const aiVariables = defineVariables({
  DEEPSEEK_API_KEY: {
    description: "For AI chat with DeepSeek. Any one of the four AI keys is enough",
    schema: variableType.text.optional(),
    secret: true,
  },
  GEMINI_API_KEY: {
    description: "For AI chat with Gemini",
    schema: variableType.text.optional(),
    secret: true,
  },
  ANTHROPIC_API_KEY: {
    description: "For AI chat with Claude",
    schema: variableType.text.optional(),
    secret: true,
  },
  GROK_API_KEY: {
    description: "For AI chat with Grok",
    schema: variableType.text.optional(),
    secret: true,
  },
  // Validated when it is used, so that a mistake in it does not stop the rest of the bot.
  AI_CONFIG: {
    description: "JSON that sets the AI's providers, roles and fallbacks: see [AI chat](../admins/ai.md)",
    schema: z.unknown().optional(),
    secret: findApiKeys,
  },
  BRAVE_API_KEY: {
    description: "A key for the Brave Search API, which the AI's web search tries first",
    schema: variableType.text.optional(),
    secret: true,
  },
  BRAVE_API_BASE: {
    description: "Where the Brave Search API is",
    schema: variableType.url.default("https://api.search.brave.com/res/v1"),
  },
  SEARXNG_URL: {
    description: "A SearXNG server with its JSON format on, for the AI's web search",
    schema: variableType.url.optional(),
  },
});
