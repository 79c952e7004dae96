import { expect, test } from "vitest";
import { findRealAiVariables } from "./dev-ai.ts";

test("the playground uses a real provider only with a key that was set for this bot", () => {
  const variables = { GROK_API_KEY: "key" };
  expect(findRealAiVariables({ text: "", variables: {} })).toBeUndefined();
  expect(findRealAiVariables({ text: undefined, variables })).toBeUndefined();
  expect(findRealAiVariables({ text: undefined, variables: { ...variables, AI_CONFIG: "{}" } })).toMatchObject(
    variables,
  );
  // The mock's own keys and URLs must be removed.
  expect(findRealAiVariables({ text: "GROK_API_KEY=key", variables })).toStrictEqual({
    ...variables,
    BRAVE_API_KEY: undefined,
    DEEPSEEK_API_KEY: undefined,
    GEMINI_API_KEY: undefined,
    ANTHROPIC_API_KEY: undefined,
    AI_CONFIG: undefined,
    SEARXNG_URL: undefined,
  });
});
