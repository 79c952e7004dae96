import { expect, test } from "vitest";
import { parseConfig } from "./config.ts";

test("three variables are enough, as people paste them", () => {
  const given = {
    WORKER_URL: " https://bot.example/ ",
    COMPANION_SECRET: "s\n",
    DISCORD_TOKEN: "Bot t",
    LOG_LEVEL: "",
  };
  expect(parseConfig(given)).toMatchObject({ COMPANION_SECRET: "s", DISCORD_TOKEN: "t", LOG_LEVEL: "info" });
});

test("every variable at fault is named", () => {
  expect(() => parseConfig({ WORKER_URL: "bot.example", COMPANION_SECRET: "" })).toThrow(
    /WORKER_URL must be a URL.*COMPANION_SECRET is not set; DISCORD_TOKEN is not set/,
  );
});

test("yt-dlp updates itself only where that is turned on", () => {
  const given = { WORKER_URL: "https://bot.example", COMPANION_SECRET: "s", DISCORD_TOKEN: "t" };
  const values = [undefined, "", "false", "true"];
  const read = values.map((YTDLP_AUTO_UPDATE) => parseConfig({ ...given, YTDLP_AUTO_UPDATE }).YTDLP_AUTO_UPDATE);
  expect(read).toEqual([false, false, false, true]);
});
