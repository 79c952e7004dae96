// `edgewise/features`: the features that Edgewise comes with, together and one by one.

import type { Feature } from "edgewise";
import { dashboard } from "./dashboard/index.ts";
import { features } from "./features/index.ts";

export { dashboard } from "./dashboard/index.ts";
export { ai } from "./features/ai/index.ts";
export { antiNuke } from "./features/anti-nuke/index.ts";
export { autoRole } from "./features/auto-role/index.ts";
export { automod } from "./features/automod/index.ts";
export { config } from "./features/config/index.ts";
export { documents } from "./features/documents/index.ts";
export { email } from "./features/email/index.ts";
export { eventLog } from "./features/event-log/index.ts";
export { feeds } from "./features/feeds/index.ts";
export { help } from "./features/help/index.ts";
export { joinRoles } from "./features/join-roles/index.ts";
export { levels } from "./features/levels/index.ts";
export { mcp } from "./features/mcp/index.ts";
export { minecraft } from "./features/minecraft/index.ts";
export { moderation } from "./features/moderation/index.ts";
export { music } from "./features/music/index.ts";
export { myData } from "./features/my-data/index.ts";
export { prefixCommands } from "./features/prefix-commands/index.ts";
export { puzzles } from "./features/puzzles/index.ts";
export { raids } from "./features/raids/index.ts";
export { recentMessages } from "./features/recent-messages/index.ts";
export { roleMenus } from "./features/role-menus/index.ts";
export { rules } from "./features/rules/index.ts";
export { status } from "./features/status/index.ts";
export { stocks } from "./features/stocks/index.ts";
export { voiceRooms } from "./features/voice-rooms/index.ts";
export { weekly } from "./features/weekly/index.ts";
export { welcome } from "./features/welcome/index.ts";
export { wiki } from "./features/wiki/index.ts";

/**
 * Every built-in feature, including the dashboard.
 *
 * @example
 * export default defineBot({ features: [...builtInFeatures, myFeature] });
 */
export const builtInFeatures: readonly Feature[] = [...features, dashboard];
