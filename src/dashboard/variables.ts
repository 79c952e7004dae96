import { defineVariables, variableType } from "edgewise";

export const dashboardVariables = defineVariables({
  DISCORD_CLIENT_SECRET: {
    description: "The Discord application's OAuth2 client secret. Without it, `/dashboard` is disabled",
    schema: variableType.text.optional(),
    secret: true,
  },
  DISCORD_WEB_BASE: {
    description: "The base URL of Discord's website, where dashboard users log in",
    schema: variableType.url.default("https://discord.com"),
  },
});
