import { defineVariables, urlVariable, variableType } from "edgewise";
import * as z from "zod";

/** Searches the text instead of parsing it, so that keys are redacted even if the JSON is invalid. */
function findApiKeys(config: unknown): string[] {
  const json = typeof config === "string" ? config : JSON.stringify(config);
  return [...json.matchAll(/"api_key"\s*:\s*"([^"]{8,})"/g)].flatMap(([, key]) => key ?? []);
}

const apiKey = { schema: variableType.text.optional(), secret: true };

export const aiVariables = defineVariables({
  DEEPSEEK_API_KEY: { ...apiKey, description: "The DeepSeek API key. AI chat needs only one of the four AI keys" },
  GEMINI_API_KEY: { ...apiKey, description: "The Gemini API key, for AI chat" },
  ANTHROPIC_API_KEY: { ...apiKey, description: "The Anthropic API key, for AI chat with Claude" },
  GROK_API_KEY: { ...apiKey, description: "The xAI API key, for AI chat with Grok" },
  // Validated when it is used, so that a mistake in it does not stop the rest of the bot.
  AI_CONFIG: {
    description:
      "JSON that configures the AI's providers, routing and fallbacks. See [AI providers](../operators/ai.md#ai_config)",
    schema: z.unknown().optional(),
    secret: findApiKeys,
  },
  BRAVE_API_KEY: { ...apiKey, description: "The Brave Search API key. The AI's web search tries Brave first" },
  BRAVE_API_BASE: urlVariable("The base URL of the Brave Search API", "https://api.search.brave.com/res/v1"),
  SEARXNG_URL: {
    description: "The URL of a SearXNG server with JSON output enabled, for the AI's web search",
    schema: variableType.url.optional(),
  },
});
