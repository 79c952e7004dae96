import { day, field, type GuildContext, hour, minute, second, settingsSection } from "edgewise";
import { alertChannelField } from "edgewise/messages";
import * as z from "zod";
import { maxTimeoutDuration } from "../moderation/index.ts";
import { joinLogPeriod } from "./detection.ts";

export const featureId = "raids";

/** Discord can pause invites for a day at most. */
export const raidModeBounds = { min: joinLogPeriod, max: 12 * hour };
export const timeoutBounds = { min: minute, max: maxTimeoutDuration };

export const detectionSettings = settingsSection({
  id: "raids",
  title: "Raid detection",
  description: "Start raid mode automatically when a wave of accounts joins",
  schema: z.object({
    detect: field.toggle("Detect raids", { hint: "You can use /raid on even while this is off" }).default(false),
    newAccounts: field
      .integer("New accounts in a wave", {
        hint: "This many within the period is a raid, if they're at least half of all joins",
        min: 3,
        max: 200,
      })
      .default(10),
    allAccounts: field
      .integer("Accounts of any age in a wave", {
        hint: "This many within the period alerts staff, but never pauses invites or times anyone out",
        min: 3,
        max: 200,
      })
      .default(50),
    period: field
      .duration("Period", {
        hint: "In a busy server, I raise both numbers to allow for its usual rate of joins",
        min: 10 * second,
        max: joinLogPeriod,
      })
      .default(minute),
    newAccountAge: field
      .duration("New account age", { hint: "Accounts younger than this count as new", min: hour, max: 20 * 365 * day })
      .default(30 * day),
  }),
});

export const raidModeSettings = settingsSection({
  id: "raids-mode",
  title: "Raid mode",
  description: "Choose what happens during a raid",
  schema: z.object({
    actions: field
      .choices("During a raid", { pause: "Pause invites", hold: "Hold join roles and welcomes" })
      .default(["pause", "hold"]),
    timeout: field
      .duration("Time out new accounts for", {
        hint: "Applies to the new accounts in the wave. Leave empty to time nobody out",
        placeholder: "1h",
        ...timeoutBounds,
      })
      .optional(),
    duration: field
      .duration("End after", { hint: "Raid mode ends this long after the wave dies down", ...raidModeBounds })
      .default(10 * minute),
    alertChannel: alertChannelField("Leave empty to use the moderation log channel"),
    alertRole: field.role("Role to ping", { hint: "Pinged once for each raid" }).optional(),
  }),
});

const gateActions = { off: "Do nothing", alert: "Alert staff", timeout: "Time out", kick: "Kick", ban: "Ban" };
export type GateAction = keyof typeof gateActions;

export const gateSettings = settingsSection({
  id: "raids-gate",
  title: "Join gate",
  description: "Check the account age, avatar and name of everyone who joins",
  schema: z.object({
    minAge: field
      .duration("Minimum account age", { hint: "Leave empty to allow any age", placeholder: "3d", min: minute })
      .optional(),
    ageAction: field
      .choice("If the account is too new", gateActions, { hint: "A timeout or ban lasts until it's old enough" })
      .default("kick"),
    avatarAction: field
      .choice("If they have no avatar", gateActions, { hint: "A timeout lasts for a day, and a ban is permanent" })
      .default("off"),
    names: field
      .paragraph("Blocked names", {
        hint: "Words or phrases, separated by commas or new lines. Add a * to match part of a word",
        placeholder: "discord.gg, free nitro, *giveaway*",
        max: 2000,
      })
      .optional(),
    nameAction: field
      .choice("If their name is blocked", gateActions, { hint: "A timeout lasts for a day, and a ban is permanent" })
      .default("kick"),
  }),
});

export type GateSettings = z.output<typeof gateSettings.schema>;

export function isGateOn({ settings }: Pick<GuildContext, "settings">): boolean {
  const { minAge, ageAction, avatarAction, names, nameAction } = settings.get(gateSettings);
  return [minAge && ageAction, avatarAction, names && nameAction].some((action) => action && action !== "off");
}
