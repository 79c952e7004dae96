import * as z from "zod";
import { chatChannelTypes, field, postChannelTypes, settingsSection, threadTypes } from "../../framework/index.ts";
import { assertCanGrantRewards, rewardField } from "./reward-field.ts";

export const featureId = "levels";

export const levelSettings = settingsSection({
  id: "levels",
  title: "Levels",
  description: "Where XP is earned, and what a new level brings",
  schema: z.object({
    announce: field.toggle("Announce level-ups", { hint: "With a picture, and no ping" }).default(true),
    channel: field
      .channel("Level-up channel", {
        hint: "Leave empty to post where the member was chatting",
        types: postChannelTypes,
        needs: ["SendMessages"],
      })
      .optional(),
    ignoredChannels: field
      .channels("Ignored channels", {
        hint: "Messages there and in their threads earn nothing",
        types: [...chatChannelTypes, ...threadTypes],
      })
      .default([]),
    rewards: rewardField.default([]),
    stackRewards: field.toggle("Keep earlier rewards", { hint: "Otherwise each replaces the last" }).default(true),
  }),
});

export const curveSettings = settingsSection({
  id: "levels.curve",
  title: "XP rates",
  description: "How fast members level up",
  schema: z.object({
    charactersPerXp: field.integer("Characters for 1 XP", { min: 1, max: 1000 }).default(25),
    xpPerLevel: field
      .integer("XP for a level", {
        min: 1,
        max: 1_000_000,
        async inspect(_xp, { ctx, fetchHierarchy, actor }) {
          const { rewards } = ctx.settings.get(levelSettings);
          if (actor && rewards.length > 0) assertCanGrantRewards(await fetchHierarchy(), rewards, actor);
        },
      })
      .default(100),
    scaling: field.number("Scaling", { hint: "XP is divided by 1 + scaling × ln(level)", max: 10 }).default(0.5),
    maxXpPerMessage: field.integer("Most XP for a message", { min: 1, max: 10_000 }).default(20),
    cooldownSeconds: field
      .integer("Cooldown in seconds", { hint: "How long after earning a member earns nothing", max: 3600 })
      .default(15),
  }),
});
