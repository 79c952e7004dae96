import { formatServerLine, listServers } from "../servers.ts";
import { botTool, formatLines, serverTool, type Tool } from "../tool.ts";

export const guildTools: Tool[] = [
  botTool({
    name: "list_guilds",
    description: "List the servers that the bot is in",
    effect: "reads",
    input: {},
    async run(ctx) {
      const guilds = await listServers(ctx);
      return { text: formatLines(guilds, formatServerLine, "The bot is in no server."), data: { guilds } };
    },
  }),

  serverTool({
    name: "get_guild_info",
    description: "Show a server's name, owner and size",
    effect: "reads",
    input: {},
    async run({ discord, guildId }) {
      const [server, channels] = await Promise.all([
        discord.guilds.get(guildId, { with_counts: true }),
        discord.guilds.getChannels(guildId),
      ]);
      const guild = {
        name: server.name,
        id: server.id,
        owner_id: server.owner_id,
        description: server.description,
        members: server.approximate_member_count,
        online: server.approximate_presence_count,
        channels: channels.length,
        roles: server.roles.length,
        boost_tier: server.premium_tier,
        locale: server.preferred_locale,
      };
      const lines = Object.entries(guild).map(([key, value]) => `${key}: ${value ?? "none"}`);
      return { text: lines.join("\n"), data: { guild } };
    },
  }),
];
