import { access } from "./access.ts";
import { ai } from "./ai.ts";
import { chargebacks } from "./chargebacks.ts";
import { chat } from "./chat.ts";
import { documents } from "./documents.ts";
import { donators } from "./donators.ts";
import { email } from "./email.ts";
import { feeds } from "./feeds.ts";
import { joins } from "./joins.ts";
import { bans } from "./moderation/bans.ts";
import { locks } from "./moderation/locks.ts";
import { massbans } from "./moderation/massbans.ts";
import { menus } from "./moderation/menus.ts";
import { purges } from "./moderation/purges.ts";
import { corrections, timeouts } from "./moderation/timeouts.ts";
import { undo } from "./moderation/undo.ts";
import { warnings } from "./moderation/warnings.ts";
import { music } from "./music.ts";
import { puzzles } from "./puzzles.ts";
import { raid } from "./raid.ts";
import { roleMenus } from "./role-menus.ts";
import { rooms } from "./rooms.ts";
import { rules } from "./rules.ts";
import { settings } from "./settings.ts";
import { trades } from "./trades.ts";
import type { Workload, WorkloadContext } from "./workload.ts";

/**
 * Each workload has a share of the steps, and a server number if it runs in only one (1 is the home server). The shares
 * and the raid's add up to 72, so 12 s of traffic includes them all. Order matters: `chat` excludes the channel of `rules` from XP,
 * and `joins` comes last so that the other workloads' members exist before join roles are turned on.
 */
const kinds = [
  { start: bans, share: 4 },
  { start: timeouts, share: 2, only: 1 },
  { start: purges, share: 1, only: 1 },
  { start: menus, share: 1, only: 1 },
  { start: corrections, share: 1, only: 2 },
  { start: massbans, share: 1, only: 2 },
  { start: undo, share: 1, only: 2 },
  { start: warnings, share: 2, only: 3 },
  { start: locks, share: 2, only: 3 },
  { start: trades, share: 2 },
  { start: puzzles, share: 1 },
  { start: settings, share: 1 },
  { start: rules, share: 1 },
  { start: chat, share: 3 },
  { start: feeds, share: 1 },
  { start: ai, share: 1 },
  { start: chargebacks, share: 2, only: 1 },
  { start: donators, share: 1, only: 1 },
  { start: music, share: 3, only: 2 },
  { start: email, share: 2, only: 2 },
  { start: access, share: 2, only: 2 },
  { start: roleMenus, share: 2, only: 3 },
  { start: rooms, share: 2, only: 3 },
  { start: documents, share: 1, only: 3 },
  { start: joins, share: 1 },
];

/** The last server has only the raid, because automod and paused invites would get in the way of other traffic. */
export const RAIDED_SERVER = 4;

/** Sets one server up. Each workload is listed as often as its share. */
export async function startWorkloads(ctx: WorkloadContext, server: number): Promise<Workload[]> {
  if (server === RAIDED_SERVER) return [await raid(ctx)];
  const mix: Workload[] = [];
  for (const { start, share, only = server } of kinds) {
    if (only !== server) continue;
    mix.push(...Array<Workload>(share).fill(await start(ctx)));
  }
  return mix;
}
