import { expect, test } from "vitest";
import { findWorkerUrl } from "./cloudflare.ts";

test("finds the Worker's address among wrangler's targets", () => {
  const usual = ["https://edgewise.operator.workers.dev", "schedule: 0 * * * *"];
  expect(findWorkerUrl(usual)).toBe("https://edgewise.operator.workers.dev");
  expect(findWorkerUrl([...usual, "bot.example.com (custom domain)"])).toBe("https://bot.example.com");
  expect(findWorkerUrl(["example.com/bot/* (zone name: example.com)", "schedule: 0 * * * *"])).toBeUndefined();
});
