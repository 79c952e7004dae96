import { defineVariables, variableType } from "../framework/index.ts";

export const dashboardVariables = defineVariables({
  DISCORD_CLIENT_SECRET: {
    description: "The application's OAuth2 secret. Unset, `/dashboard` is off",
    schema: variableType.text.optional(),
    secret: true,
  },
  DISCORD_WEB_BASE: {
    description: "Where the dashboard sends people to log in",
    schema: variableType.url.default("https://discord.com"),
  },
});
