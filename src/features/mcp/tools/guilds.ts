import type { ServerName } from "edgewise/http";
import { resultFormat } from "../results.ts";
import { formatServerLine, listServers } from "../servers.ts";
import { botTool, serverTool, type Tool } from "../tool.ts";

const results = resultFormat(
  "guild",
  (server: ServerName) => server,
  (server) => [formatServerLine(server)],
);

export const guildTools: Tool[] = [
  botTool({
    name: "list_guilds",
    description: "List the servers that the bot is in",
    effect: "reads",
    input: {},
    run: async (ctx) => results.list(await listServers(ctx)),
  }),

  serverTool({
    name: "get_guild_info",
    description: "Get a server's name, owner, member count and other details",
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
