import type { APIEmbed } from "discord-api-types/v10";
import { colors, type GuildContext, mention, timestamp, type ViewContext } from "edgewise";
import { areInvitesPaused } from "./invites.ts";
import { detectionSettings, isGateOn, raidModeSettings } from "./settings.ts";
import { isActive, type Raid } from "./store.ts";

export function buildRaidEmbed(ctx: GuildContext, raid: Raid): APIEmbed {
  const { t } = ctx;
  const counts = [
    { name: t("Joined"), count: raid.joined },
    { name: t("New accounts"), count: raid.newAccounts },
    ...(raid.timedOut > 0 ? [{ name: t("Timed out"), count: raid.timedOut }] : []),
    ...(raid.banned > 0 ? [{ name: t("Banned"), count: raid.banned }] : []),
  ];
  const lines = [
    describeStart(ctx, raid),
    ...(isActive(raid) ? describeMeasures(ctx, raid) : [describeEnd(ctx, raid)]),
    raid.inviteProblem && t("⚠️ I couldn't pause or resume invites. {problem}", { problem: raid.inviteProblem }),
    raid.timeoutProblem && t("⚠️ I couldn't apply or lift some timeouts. {problem}", { problem: raid.timeoutProblem }),
  ];
  return {
    ...getHeading(ctx, raid),
    description: lines.filter(Boolean).join("\n"),
    fields: counts.map(({ name, count }) => ({ name, value: count.toLocaleString(t.locale), inline: true })),
  };
}

function getHeading({ t }: ViewContext, raid: Raid): Pick<APIEmbed, "title" | "color"> {
  if (!isActive(raid)) return { title: t("Raid mode has ended"), color: colors.neutral };
  if (raid.kind === "surge") return { title: t("Many people are joining"), color: colors.caution };
  return { title: t("🚨 Raid mode is on"), color: colors.bad };
}

function describeStart({ t }: ViewContext, { kind, startedAt, startedBy }: Raid): string {
  const when = timestamp(startedAt);
  if (startedBy) return t("{user} turned on raid mode {when}.", { user: mention.user(startedBy), when });
  if (kind !== "surge") return t("I detected a wave of joins {when}.", { when });
  return t(
    "I detected a wave of joins {when}. It doesn't look like a raid by new accounts, so it may just be a shout-out. If it is a raid, use `/raid on`.",
    { when },
  );
}

function describeMeasures(ctx: GuildContext, raid: Raid): (string | false | undefined)[] {
  const { t } = ctx;
  const { actions, timeout } = ctx.settings.get(raidModeSettings);
  return [
    areInvitesPaused(ctx) && t("- Invites are paused."),
    actions.includes("hold") && t("- Join roles and welcomes are on hold."),
    timeout !== undefined &&
      raid.kind !== "surge" &&
      t("- New accounts in the wave are timed out for {length}.", { length: { duration: timeout } }),
    t("It ends {when}, unless the wave continues.", { when: timestamp(raid.endsAt) }),
  ];
}

function describeEnd({ t }: ViewContext, { endsAt, endedBy, isStoodDown }: Raid): string {
  const when = timestamp(endsAt);
  if (!endedBy) return t("It ended by itself {when}.", { when });
  const user = mention.user(endedBy);
  return isStoodDown ? t("{user} stood down.", { user }) : t("{user} turned it off {when}.", { user, when });
}

/** What protection the server has while there is no raid. */
export function describeProtection(ctx: GuildContext): string[] {
  const { t } = ctx;
  const { detect, newAccounts, period } = ctx.settings.get(detectionSettings);
  return [
    detect
      ? t("Raid detection is on. Raid mode starts when {count} new accounts join within {period}.", {
          count: newAccounts,
          period: { duration: period },
        })
      : t("Raid detection is off. An admin can turn it on with `/raid setup`."),
    isGateOn(ctx) ? t("The join gate is on.") : t("The join gate is off. An admin can set it up in `/config`."),
  ];
}
