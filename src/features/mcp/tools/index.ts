import type { AppContext } from "edgewise";
import { isAvailable } from "edgewise/settings";
import type { Tool } from "../tool.ts";
import { channelTools } from "./channels.ts";
import { directMessageTools } from "./direct-messages.ts";
import { emojiTools } from "./emojis.ts";
import { guildTools } from "./guilds.ts";
import { inviteTools } from "./invites.ts";
import { memberTools } from "./members.ts";
import { messageTools } from "./messages.ts";
import { moderationTools } from "./moderation.ts";
import { roleTools } from "./roles.ts";
import { searchMessages } from "./search.ts";
import { settingsTools } from "./settings.ts";
import { listThreads } from "./threads.ts";
import { voiceTools } from "./voice.ts";
import { webhookTools } from "./webhooks.ts";

export const toolsByCategory: Readonly<Record<string, readonly Tool[]>> = {
  Servers: guildTools,
  Messages: [...messageTools, searchMessages],
  Channels: [...channelTools, listThreads],
  Voice: voiceTools,
  Roles: roleTools,
  Members: memberTools,
  Moderation: moderationTools,
  "Direct messages": directMessageTools,
  Webhooks: webhookTools,
  Invites: inviteTools,
  Emojis: emojiTools,
  Settings: settingsTools,
};

/** The built-in tools, followed by those of the bot's features, by name. */
export function listTools({ bot, config }: Pick<AppContext, "bot" | "config">): ReadonlyMap<string, Tool> {
  const added = bot.features.filter((feature) => isAvailable(feature, config)).flatMap(({ mcpTools = [] }) => mcpTools);
  return new Map([...Object.values(toolsByCategory).flat(), ...added].map((tool) => [tool.name, tool]));
}
