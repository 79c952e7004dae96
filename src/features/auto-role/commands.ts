import {
  colors,
  command,
  type Member,
  type MemberContext,
  mention,
  option,
  type Translate,
  timestamp,
  UserError,
} from "edgewise";
import { isMember, isRestricted } from "edgewise/members";
import { promotionQueue } from "./jobs.ts";
import { isOnHold, type Progress, qualifies, type Rule, wasAlreadyPromoted } from "./rule.ts";
import { getRule } from "./settings.ts";
import { fetchPromotion, getProgress } from "./store.ts";

const barLength = 10;

export const progressCommand = command({
  name: "progress",
  description: "See your progress toward your next role",
  private: true,
  options: { user: option.user("The member to check (default: you)").optional() },
  async run(ctx, { user = ctx.user }) {
    const rule = getRule(ctx);
    if (!rule) {
      throw new UserError(
        "Role promotion isn't set up in this server yet. An admin can choose the roles with `/config`.",
      );
    }
    if (!isMember(user)) throw new UserError("That user isn't in this server.");
    if (user.bot) throw new UserError("Bots can't be promoted.");
    const lines = await describeProgress(ctx, rule, user);
    return { embeds: [{ title: ctx.t("Progress"), description: lines.join("\n\n"), color: colors.neutral }] };
  },
});

async function describeProgress(ctx: MemberContext, rule: Rule, user: Member): Promise<string[]> {
  const { t } = ctx;
  const names = { user: mention.user(user.id), from: mention.role(rule.fromRole), to: mention.role(rule.toRole) };
  const { roles } = user.member;
  if (roles.includes(rule.toRole)) return [t("{user} already has {to}.", names)];
  if (!roles.includes(rule.fromRole)) return [t("Only members with {from} can be promoted to {to}.", names)];
  if (wasAlreadyPromoted(rule, user, await fetchPromotion(ctx, user.id))) {
    return [t("{user} has already been promoted once. Only a moderator can give them {to} again.", names)];
  }

  const progress = getProgress(ctx, user);
  const lines = [
    t("{user} is working toward a promotion from {from} to {to}.", names),
    ...formatRequirements(t, rule, progress),
  ];
  if (isOnHold(rule, user) || (await isRestricted(ctx, user))) {
    lines.push(t("The promotion is on hold for now. Ask a moderator for details."));
  } else if (qualifies(rule, progress)) {
    await promotionQueue.add(ctx, [user.id]);
    lines.push(t("The requirements have been met, so the promotion will happen shortly."));
  } else if (rule.needs !== "age" && !(await ctx.companion.state()).online) {
    lines.push(t("⚠️ My live connection to Discord is offline, so some messages may not be counted until it's back."));
  }
  return lines;
}

function formatRequirements(t: Translate, { needs, minAge, minMessages }: Rule, { age, messages }: Progress): string[] {
  const span = { needed: { duration: minAge }, when: timestamp(Date.now() - age + minAge) };
  const ageText =
    age < minAge
      ? t("{needed} in the server (will be reached {when})", span)
      : t("{needed} in the server (reached)", span);
  const countText = t.plural(minMessages, "{messages} of {count} message", "{messages} of {count} messages", {
    messages,
  });
  const time = `${formatProgressBar(age / minAge)} ${ageText}`;
  const count = `${formatProgressBar(messages / minMessages)} ${countText}`;
  if (needs === "age") return [time];
  if (needs === "messages") return [count];
  const note = needs === "both" ? t("Both requirements must be met.") : t("Meeting either requirement is enough.");
  return [`${time}\n${count}`, note];
}

function formatProgressBar(share: number): string {
  const filled = Math.floor(Math.min(Math.max(share, 0), 1) * barLength);
  return "▰".repeat(filled) + "▱".repeat(barLength - filled);
}
