import { expect, test } from "vitest";
import { parseConfig } from "../../platform/config.ts";
import { listSecrets } from "../../platform/variables.ts";
import { createBot, defineVariables, variableType } from "../index.ts";

const env = {
  DISCORD_APPLICATION_ID: "1300000000000000000",
  DISCORD_PUBLIC_KEY: "a".repeat(64),
  DISCORD_TOKEN: "Bot discord-token",
  DATABASE_URL: "postgresql://user:hunter2@host/database",
};

const variables = defineVariables({
  WEATHER_PIN: { description: "", schema: variableType.text.optional(), secret: true },
  WEATHER_TOKEN: { description: "", schema: variableType.text.optional() },
  WEATHER_URL: { description: "", schema: variableType.url.default("https://weather.example") },
  WEATHER_DAYS: { description: "", schema: variableType.integer(1, 7).optional() },
});
const weather = { id: "weather", title: "Weather", description: "", variables };
const bot = createBot([weather]);

test("a feature reads its variables parsed, with defaults for those that are empty or unset", () => {
  const config = parseConfig({ ...env, WEATHER_PIN: " 1234 ", WEATHER_URL: " ", WEATHER_DAYS: "3" }, bot.variables);
  const expected = { WEATHER_PIN: "1234", WEATHER_URL: "https://weather.example", WEATHER_DAYS: 3 };
  expect(variables.read(config)).toMatchObject(expected);
  // Features written for the first release read `ctx.config` directly.
  expect(config).toMatchObject(expected);
});

test("every invalid variable is reported by name, without its value", () => {
  const invalid = { ...env, DISCORD_TOKEN: "", WEATHER_PIN: "your-pin", WEATHER_DAYS: "8" };
  expect(() => parseConfig(invalid, bot.variables)).toThrow(
    "Edgewise is not configured: DISCORD_TOKEN is missing; WEATHER_PIN is still set to a placeholder; WEATHER_DAYS must be a whole number from 1 to 7.",
  );
});

test("a name cannot be declared by two features, or shadow a core variable", () => {
  expect(() => createBot([weather, { ...weather, id: "other" }])).toThrow(
    'The variable "WEATHER_PIN" is declared twice',
  );
  const shadowing = defineVariables({ LOG_LEVEL: { description: "", schema: variableType.text } });
  expect(() => createBot([{ ...weather, variables: shadowing }])).toThrow('The variable "LOG_LEVEL" is declared twice');
});

test("reading variables that no manifest lists is an error", () => {
  expect(() => variables.read(parseConfig(env, createBot([]).variables))).toThrow('"WEATHER_PIN" is not listed');
});

test("secrets are found by declaration, by name and inside URLs, even while another variable is invalid", () => {
  const valid = { ...env, WEATHER_PIN: "1234", WEATHER_TOKEN: "abcd", WEATHER_URL: "https://me:pw@weather.example" };
  const secrets = [":hunter2@", "1234", "abcd", ":pw@"];
  expect(listSecrets(bot.variables, valid, parseConfig(valid, bot.variables))).toEqual(["discord-token", ...secrets]);
  expect(listSecrets(bot.variables, { ...valid, WEATHER_DAYS: "8" })).toEqual(["Bot discord-token", ...secrets]);
});
