import type { Route } from "../route.ts";
import { applicationRoutes } from "./applications.ts";
import { auditLogRoutes } from "./audit-log.ts";
import { autoModRoutes } from "./auto-mod.ts";
import { banRoutes } from "./bans.ts";
import { channelRoutes } from "./channels.ts";
import { commandRoutes } from "./commands.ts";
import { emojiRoutes } from "./emojis.ts";
import { gatewayRoutes } from "./gateway.ts";
import { guildRoutes } from "./guilds.ts";
import { interactionRoutes } from "./interactions.ts";
import { inviteRoutes } from "./invites.ts";
import { memberRoutes } from "./members.ts";
import { messageRoutes } from "./messages.ts";
import { reactionRoutes } from "./reactions.ts";
import { roleRoutes } from "./roles.ts";
import { threadRoutes } from "./threads.ts";
import { userRoutes } from "./users.ts";
import { webhookRoutes } from "./webhooks.ts";

/** The first match wins, so a resource lists literal paths, such as `/users/@me`, before those with a parameter. */
export const routes: Route[] = [
  ...applicationRoutes,
  ...auditLogRoutes,
  ...autoModRoutes,
  ...banRoutes,
  ...channelRoutes,
  ...commandRoutes,
  ...emojiRoutes,
  ...gatewayRoutes,
  ...guildRoutes,
  ...interactionRoutes,
  ...inviteRoutes,
  ...memberRoutes,
  ...messageRoutes,
  ...reactionRoutes,
  ...roleRoutes,
  ...threadRoutes,
  ...userRoutes,
  ...webhookRoutes,
];
