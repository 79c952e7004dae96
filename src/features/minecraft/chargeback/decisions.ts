import { findUser, type MemberContext, mention, reportFailure, UserError } from "../../../framework/index.ts";
import { moderate } from "../../moderation/index.ts";
import { banPlayer } from "../plugin.ts";
import type { Chargeback } from "../schema.ts";
import { liftRestriction, restoreRoles } from "./restriction.ts";
import { isActive, updateChargeback } from "./store.ts";

interface DecisionResult {
  readonly entry: Chargeback;
  /** What did not go as asked. */
  readonly notes: readonly string[];
}

export interface Decision {
  isOpen(entry: Chargeback): boolean;
  carryOut(ctx: MemberContext, entry: Chargeback): Promise<DecisionResult>;
}

const isUndecided = ({ decision, restoredBy }: Chargeback): boolean => decision === null && restoredBy === null;
const needsDiscordBan = ({ userId, bannedOnDiscord }: Chargeback): boolean => userId !== null && !bannedOnDiscord;

/** Bans on both sides. If one of them fails, it stays open for that one. */
export const ban: Decision = {
  isOpen: (entry) =>
    isUndecided(entry) ||
    (entry.decision === "ban" && !entry.restoredBy && (needsDiscordBan(entry) || !entry.bannedInGame)),
  async carryOut(ctx, entry) {
    const { t, user } = ctx;
    const [discordProblem, gameProblem] = [
      await catchProblem(ctx, needsDiscordBan(entry) && banMember(ctx, entry)),
      await catchProblem(
        ctx,
        !entry.bannedInGame && banPlayer(ctx, entry.uuid, t("Chargeback (banned by {name})", { name: user.username })),
      ),
    ];
    const notes = [
      ...(discordProblem ? [t("The Discord ban failed. {advice}", { advice: discordProblem })] : []),
      ...(gameProblem ? [t("The Minecraft ban failed. {advice}", { advice: gameProblem })] : []),
    ];
    const done = { bannedOnDiscord: entry.userId !== null && !discordProblem, bannedInGame: !gameProblem };
    if (!done.bannedOnDiscord && !done.bannedInGame) throw new UserError("{problems}", { problems: notes.join("\n") });
    const decided = await updateChargeback(ctx, entry, {
      ...done,
      decision: "ban",
      decidedBy: entry.decidedBy ?? user.id,
    });
    if (!entry.userId || !done.bannedOnDiscord) return { entry: decided, notes };
    // Whoever lifts the ban means to let them back in.
    await liftRestriction(ctx, entry.userId, null);
    return { entry: { ...decided, liftedAt: new Date() }, notes };
  },
};

export const dismiss: Decision = {
  isOpen: isUndecided,
  carryOut: async (ctx, entry) => ({
    entry: await updateChargeback(ctx, entry, { decision: "dismiss", decidedBy: ctx.user.id }),
    notes: [],
  }),
};

export const restore: Decision = {
  isOpen: isActive,
  async carryOut(ctx, entry) {
    if (entry.userId === ctx.user.id) throw new UserError("You can't do that to yourself.");
    const lost = entry.userId ? await restoreRoles(ctx, entry.userId, ctx.user) : [];
    const note = ctx.t("I couldn't give back {roles}: deleted, managed by Discord, or above my role.", {
      roles: { list: lost.map(mention.role) },
    });
    return { entry: { ...entry, liftedAt: new Date(), restoredBy: ctx.user.id }, notes: lost.length > 0 ? [note] : [] };
  },
};

async function banMember(ctx: MemberContext, { userId, username, tier }: Chargeback): Promise<void> {
  const target = userId && (await findUser(ctx, userId));
  if (!target) throw new UserError("Discord knows nobody with that id.");
  await moderate(ctx, {
    action: "ban",
    target,
    moderator: ctx.user,
    reason: ctx.t("Chargeback: {username}, {tier}", { username, tier }),
  });
}

async function catchProblem(ctx: MemberContext, step: Promise<void> | false): Promise<string | undefined> {
  try {
    await step;
    return undefined;
  } catch (error) {
    return reportFailure(ctx, error);
  }
}
