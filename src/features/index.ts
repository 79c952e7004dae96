import type { Feature } from "edgewise";
import { ai } from "./ai/index.ts";
import { antiNuke } from "./anti-nuke/index.ts";
import { autoRole } from "./auto-role/index.ts";
import { automod } from "./automod/index.ts";
import { config } from "./config/index.ts";
import { documents } from "./documents/index.ts";
import { email } from "./email/index.ts";
import { eventLog } from "./event-log/index.ts";
import { feeds } from "./feeds/index.ts";
import { help } from "./help/index.ts";
import { joinRoles } from "./join-roles/index.ts";
import { levels } from "./levels/index.ts";
import { mcp } from "./mcp/index.ts";
import { minecraft } from "./minecraft/index.ts";
import { moderation } from "./moderation/index.ts";
import { music } from "./music/index.ts";
import { myData } from "./my-data/index.ts";
import { prefixCommands } from "./prefix-commands/index.ts";
import { puzzles } from "./puzzles/index.ts";
import { raids } from "./raids/index.ts";
import { recentMessages } from "./recent-messages/index.ts";
import { roleMenus } from "./role-menus/index.ts";
import { rules } from "./rules/index.ts";
import { status } from "./status/index.ts";
import { stocks } from "./stocks/index.ts";
import { voiceRooms } from "./voice-rooms/index.ts";
import { weekly } from "./weekly/index.ts";
import { welcome } from "./welcome/index.ts";
import { wiki } from "./wiki/index.ts";

/** In the order that `/help`, `/config` and `/setup` show them. */
// biome-ignore format: one line for each feature
export const features: readonly Feature[] = [
  help,
  config,
  status,
  moderation,
  automod,
  eventLog,
  raids,
  antiNuke,
  recentMessages,
  music,
  joinRoles,
  welcome,
  autoRole,
  roleMenus,
  email,
  levels,
  weekly,
  voiceRooms,
  rules,
  puzzles,
  stocks,
  ai,
  feeds,
  documents,
  wiki,
  prefixCommands,
  myData,
  minecraft,
  mcp,
];
