import { UserError } from "edgewise";
import { expect, test } from "vitest";
import { listImageUrls } from "./images.ts";
import { describeTime } from "./prompt.ts";
import { parseSetup } from "./setup.ts";

test.for([
  ["DEEPSEEK_API_KEY", "deepseek-flash"],
  ["GEMINI_API_KEY", "gemini-3.8-flash"],
  ["ANTHROPIC_API_KEY", "claude-sonnet-5-5"],
  ["GROK_API_KEY", "grok-4.7"],
])("%s alone is enough", ([variable = "", model]) => {
  const { chat, vision, onError } = parseSetup({ [variable]: "key" });
  expect([chat, vision, ...onError]).toMatchObject(Array(3).fill({ model, api_key: "key" }));
});

test("so is a provider of one's own that needs no key", () => {
  const providers = { local: { url: "http://llm.example/v1", model: "small" } };
  expect(parseSetup({ AI_CONFIG: { providers } })).toMatchObject({ fast: { name: "local" }, vision: undefined });
});

test.for([
  ['{"providers": {"a": {"api_key": sk-secret}}}', /invalid JSON/],
  ['{"providers": {"a": {"url": "sk-secret", "model": "m"}}}', /providers\.a\.url: must be an http/],
  ['{"providers": {"grok": {"api_key_env": "DISCORD_TOKEN"}}}', /providers\.grok\.api.*env/],
  ['{"search": {"backend": []}}', /search: .*backend/],
  ['{"fallback": {"on_error": ["grok", "sk-secret"]}}', /error\.1: unknown provider/],
  ['{"routing": {"chat": "gemini"}}', /routing\.chat: must be a provider whose API key is set/],
] as const)("%s is refused by name, without its values", ([AI_CONFIG, problem]) => {
  const values = { problem: expect.toSatisfy((text: string) => problem.test(text) && !text.includes("secret")) };
  expect(() => parseSetup({ GROK_API_KEY: "key", AI_CONFIG })).toThrow(
    expect.objectContaining({ name: UserError.name, values }),
  );
});

test("late in the local evening it is still today", () => {
  const moment = new Date("2026-07-02T02:30:00Z");
  expect(describeTime(moment, "America/New_York")).toMatch(/1 July 2026.*22:30 \(America\/New_York, UTC-04:00\)/);
  expect(describeTime(moment, "UTC")).toMatch(/2 July 2026.*\(UTC, UTC\+00:00\)/);
});

test("a large photo is asked for scaled down, and never whole", () => {
  const photo = { id: "1", filename: "a.jpg", url: "https://cdn.example/a", size: 9e6, width: 4000, height: 3000 };
  expect(listImageUrls({ ...photo, proxy_url: "https://media.example/a?hm=1" })).toEqual([
    "https://media.example/a?hm=1&width=1024&height=768&format=webp",
  ]);
});
