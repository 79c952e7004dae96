import { field, hour, minute, second, settingsSection } from "edgewise";
import { alertChannelField } from "edgewise/messages";
import * as z from "zod";

export const featureId = "anti-nuke";

export const modes = {
  off: "Off",
  alert: "Alert the owner",
  remove: "Alert the owner and remove the offender's staff roles",
};

export const antiNukeSettings = settingsSection({
  id: "anti-nuke",
  title: "Anti-nuke",
  description: "Choose what happens when someone deletes or bans in bulk. Only the server owner can change this",
  serverOwnerOnly: true,
  schema: z.object({
    mode: field.choice("When someone reaches a limit", modes).default("off"),
    kickBots: field
      .toggle("Kick bots that can't be stopped otherwise", {
        hint: "For when I can't remove a bot's permissions, such as Administrator. You'd have to invite it again",
      })
      .default(false),
    trusted: field
      .users("Trusted members and bots", { hint: "They're never counted. Add ticket and voice channel bots here" })
      .default([]),
    alertChannel: alertChannelField("The owner also gets a DM. Leave empty to use the moderation log channel"),
  }),
});

export const maxLimit = 200;
const bounds = { min: 1, max: maxLimit };

export const limitSettings = settingsSection({
  id: "anti-nuke-limits",
  title: "Anti-nuke limits",
  description: "Choose how much one person can do within the period. Only the server owner can change this",
  serverOwnerOnly: true,
  advanced: true,
  schema: z.object({
    channels: field.integer("Deleted channels", bounds).default(5),
    roles: field.integer("Deleted roles", bounds).default(5),
    webhooks: field.integer("Deleted webhooks", bounds).default(5),
    members: field
      .integer("Removed members", { hint: "Bans, kicks and prunes count, except of accounts in a raid", ...bounds })
      .default(15),
    period: field.duration("Period", { min: 10 * second, max: hour }).default(5 * minute),
  }),
});
