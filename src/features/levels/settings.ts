import { chatChannelTypes, field, postChannelTypes, settingsSection } from "edgewise";
import { threadTypes } from "edgewise/messages";
import * as z from "zod";
import { assertCanGrantRewards, rewardField } from "./reward-field.ts";

export const featureId = "levels";

export const levelSettings = settingsSection({
  id: "levels",
  title: "Levels",
  description: "Choose where XP is earned and what happens when a member levels up",
  schema: z.object({
    announce: field
      .toggle("Announce level-ups", { hint: "Posts a level-up card without pinging the member" })
      .default(true),
    channel: field
      .channel("Level-up channel", {
        hint: "If empty, level-ups are posted where the member was chatting",
        types: postChannelTypes,
        needs: ["SendMessages"],
      })
      .optional(),
    ignoredChannels: field
      .channels("Ignored channels", {
        hint: "Messages in these channels and their threads don't earn XP",
        types: [...chatChannelTypes, ...threadTypes],
      })
      .default([]),
    rewards: rewardField.default([]),
    stackRewards: field
      .toggle("Keep earlier rewards", { hint: "If off, each new reward role replaces the previous one" })
      .default(true),
  }),
});

export const curveSettings = settingsSection({
  id: "levels.curve",
  title: "XP rates",
  description: "Control how fast members level up",
  schema: z.object({
    charactersPerXp: field.integer("Characters per XP", { min: 1, max: 1000 }).default(25),
    xpPerLevel: field
      .integer("XP per level", {
        min: 1,
        max: 1_000_000,
        async inspect(_xp, { ctx, fetchHierarchy, actor }) {
          const { rewards } = ctx.settings.get(levelSettings);
          if (actor && rewards.length > 0) assertCanGrantRewards(await fetchHierarchy(), rewards, actor);
        },
      })
      .default(100),
    scaling: field
      .number("Scaling", {
        hint: "Slows XP gain at higher levels. 0 turns it off. XP is divided by 1 + scaling × ln(level)",
        max: 10,
      })
      .default(0.5),
    maxXpPerMessage: field.integer("Maximum XP per message", { min: 1, max: 10_000 }).default(20),
    cooldownSeconds: field
      .integer("Cooldown in seconds", { hint: "How long a member has to wait before earning XP again", max: 3600 })
      .default(15),
  }),
});
