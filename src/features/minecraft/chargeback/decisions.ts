import { findUser, type MemberContext, mention, reportFailure, UserError } from "edgewise";
import { moderate } from "../../moderation/index.ts";
import { banPlayer } from "../plugin.ts";
import type { Chargeback } from "../schema.ts";
import { liftRestriction, restoreRoles } from "./restriction.ts";
import { isActive, updateChargeback } from "./store.ts";

export interface Decision {
  isAvailable(entry: Chargeback): boolean;
  /** Returns the updated chargeback, and any problems to show in the alert. */
  apply(ctx: MemberContext, entry: Chargeback): Promise<{ entry: Chargeback; notes: string[] }>;
}

const isUndecided = ({ decision, restoredBy }: Chargeback): boolean => decision === null && restoredBy === null;
const needsDiscordBan = ({ userId, bannedOnDiscord }: Chargeback): boolean => userId !== null && !bannedOnDiscord;

/** Bans on Discord and in Minecraft. If one of the two fails, the button stays so that staff can retry it. */
export const ban: Decision = {
  isAvailable: (entry) =>
    isUndecided(entry) ||
    (entry.decision === "ban" && !entry.restoredBy && (needsDiscordBan(entry) || !entry.bannedInGame)),
  async apply(ctx, entry) {
    const { t, user } = ctx;
    const done = { bannedOnDiscord: entry.bannedOnDiscord, bannedInGame: entry.bannedInGame };
    const notes: string[] = [];
    try {
      if (needsDiscordBan(entry)) await banMember(ctx, entry);
      done.bannedOnDiscord = entry.userId !== null;
    } catch (error) {
      notes.push(t("The Discord ban failed. {advice}", { advice: reportFailure(ctx, error) }));
    }
    try {
      const reason = t("Chargeback (banned by {name})", { name: user.username });
      if (!entry.bannedInGame) await banPlayer(ctx, entry.uuid, reason);
      done.bannedInGame = true;
    } catch (error) {
      notes.push(t("The Minecraft ban failed. {advice}", { advice: reportFailure(ctx, error) }));
    }
    if (!done.bannedOnDiscord && !done.bannedInGame) throw new UserError("{problems}", { problems: notes.join("\n") });
    const decidedBy = entry.decidedBy ?? user.id;
    const decided = await updateChargeback(ctx, entry, { ...done, decision: "ban", decidedBy });
    if (!entry.userId || !done.bannedOnDiscord) return { entry: decided, notes };
    // End the restriction, because staff who later lift the ban intend to let the member back in.
    await liftRestriction(ctx, entry.userId, null);
    return { entry: { ...decided, liftedAt: new Date() }, notes };
  },
};

export const dismiss: Decision = {
  isAvailable: isUndecided,
  apply: async (ctx, entry) => ({
    entry: await updateChargeback(ctx, entry, { decision: "dismiss", decidedBy: ctx.user.id }),
    notes: [],
  }),
};

export const restore: Decision = {
  isAvailable: isActive,
  async apply(ctx, entry) {
    if (entry.userId === ctx.user.id) throw new UserError("You can't do that to yourself.");
    const lost = entry.userId ? await restoreRoles(ctx, entry.userId, ctx.user) : [];
    const note = ctx.t(
      "I couldn't restore these roles because they were deleted, are managed by Discord or are above my role: {roles}.",
      { roles: { list: lost.map(mention.role) } },
    );
    return { entry: { ...entry, liftedAt: new Date(), restoredBy: ctx.user.id }, notes: lost.length > 0 ? [note] : [] };
  },
};

async function banMember(ctx: MemberContext, { userId, username, tier }: Chargeback): Promise<void> {
  const target = userId && (await findUser(ctx, userId));
  if (!target) throw new UserError("I couldn't find a user with that ID.");
  const reason = ctx.t("Chargeback: {username}, {tier}", { username, tier });
  await moderate(ctx, { action: "ban", target, moderator: ctx.user, reason });
}
