import { expect, test, vi } from "vitest";
import { createBot, defineVariables, variableType } from "../framework/index.ts";
import { getLogger } from "./app-context.ts";

const variables = defineVariables({ WEATHER_PIN: { description: "", schema: variableType.text, secret: true } });
const bot = createBot([{ id: "weather", title: "Weather", description: "", variables }]);
const env = {
  DISCORD_APPLICATION_ID: "1300000000000000000",
  DISCORD_PUBLIC_KEY: "a".repeat(64),
  DISCORD_TOKEN: "discord-token",
  DATABASE_URL: "postgresql://user:password@host/database",
  WEATHER_PIN: "open-sesame",
};

test.for([
  ["valid", env],
  ["invalid", { ...env, LOG_LEVEL: "loud" }],
])("a feature's secret is redacted from the log when the variables are %s", ([, given]) => {
  using warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  getLogger(bot, given).warn("Failed", { error: new Error("Rejected open-sesame and discord-token") });
  expect(JSON.parse(warn.mock.calls[0][0]).error.message).toBe("Rejected [secret] and [secret]");
});
