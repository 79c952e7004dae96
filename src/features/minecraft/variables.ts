import { defineVariables, variableType } from "../../framework/index.ts";

export const minecraftVariables = defineVariables({
  MC_VERIFY_URL: {
    description: "Where the Minecraft plugin listens. It needs `DISCORD_GUILD_ID` too",
    schema: variableType.url.optional(),
  },
  MC_VERIFY_SECRET: {
    description: "Bearer token of the Minecraft plugin, in both directions",
    schema: variableType.text.optional(),
    secret: true,
  },
});
