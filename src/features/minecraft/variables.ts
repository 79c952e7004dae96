import { defineVariables, variableType } from "edgewise";

export const minecraftVariables = defineVariables({
  MC_VERIFY_URL: {
    description: "The base URL of the Minecraft plugin's API. `DISCORD_GUILD_ID` must also be set",
    schema: variableType.url.optional(),
  },
  MC_VERIFY_SECRET: {
    description: "The bearer token that the bot and the Minecraft plugin use to authenticate each other",
    schema: variableType.text.optional(),
    secret: true,
  },
});
