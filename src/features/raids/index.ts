import { type Feature, timestamp } from "edgewise";
import { banComponents } from "./ban.ts";
import { raidCommand } from "./commands.ts";
import { events } from "./events.ts";
import { gateQueue } from "./gate.ts";
import { endRaid, scheduleUpdate, standDownButton, updateJob } from "./raid-mode.ts";
import { detectionSettings, featureId, gateSettings, isGateOn, raidModeSettings } from "./settings.ts";
import { getActiveRaid, latestRaidId, memberData, stoppedAtGate, waveMembers } from "./store.ts";
import { waveQueue } from "./wave.ts";

export { isInRecentRaid } from "./store.ts";

/** A join gate, detection of waves of joins, and raid mode. */
export const raids: Feature = {
  id: featureId,
  title: "Raid protection",
  description: "Check new members at a join gate, and respond to waves of joins",
  requires: ["moderation"],
  // `/raid on` needs no setup, since nobody has time for that during a raid.
  isSetUp: (ctx) => ctx.settings.get(detectionSettings).detect || isGateOn(ctx) || latestRaidId.get(ctx) !== undefined,
  optionalPermissions: [
    {
      permission: "ManageGuild",
      purpose: "Pausing invites during a raid",
      isWanted: ({ settings }) => settings.get(raidModeSettings).actions.includes("pause"),
    },
  ],
  commands: [raidCommand],
  components: [standDownButton, ...banComponents],
  settings: [detectionSettings, raidModeSettings, gateSettings],
  jobs: [updateJob, waveQueue.job, gateQueue.job],
  events,
  memberData,
  holds(ctx, userId) {
    if (!ctx.settings.isSwitchedOn(raids)) return false;
    if (stoppedAtGate.get(ctx, userId) !== undefined) return true;
    const status = waveMembers.get(ctx, userId)?.status;
    return (status === "held" || status === "banning") && ctx.settings.get(raidModeSettings).actions.includes("hold");
  },
  settingsChanged(ctx) {
    const raid = getActiveRaid(ctx);
    if (!raid) return;
    if (ctx.settings.isSwitchedOn(raids)) scheduleUpdate(ctx, raid);
    else endRaid(ctx, raid, ctx.config.DISCORD_APPLICATION_ID);
  },
  status(ctx) {
    const raid = getActiveRaid(ctx);
    const value = raid && ctx.t("On until {time}", { time: timestamp(raid.endsAt, "t") });
    return value ? [{ label: ctx.t("Raid mode"), value }] : [];
  },
};
