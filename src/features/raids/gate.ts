import {
  colors,
  type GuildContext,
  hour,
  localValue,
  type Member,
  minute,
  type Permission,
  reportFailure,
  timestamp,
  type ViewContext,
  workQueue,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import {
  assertBotHasPermissions,
  computePermissions,
  fetchMember,
  fetchRoleHierarchyForRun,
  mentionWithName,
  releaseMember,
} from "edgewise/members";
import { maxTimeoutDuration, moderateAutomatically } from "../moderation/index.ts";
import { postAlert } from "./alert.ts";
import { type Check, checkAtGate, type Verdict } from "./gate-checks.ts";
import { featureId, gateSettings } from "./settings.ts";
import { getActiveRaid, stoppedAtGate } from "./store.ts";

/** Someone who joined longer ago than this has settled in, so staff decide what happens to them. */
const maxDelay = hour;

const neededPermissions: Record<Exclude<Verdict["action"], "alert">, Permission> = {
  timeout: "ModerateMembers",
  kick: "KickMembers",
  ban: "BanMembers",
};

const recentlyFailed = localValue<true>("raids.gate-failed", { lifetime: hour });

export const gateQueue = workQueue({
  name: "raids.gate-queue",
  retry: { shouldRetry: isTransient, alertAfter: false },
  async work(ctx, userId) {
    const joinedAt = stoppedAtGate.get(ctx, userId);
    const user = await fetchMember(ctx, userId);
    const isRemoved = user && joinedAt !== undefined && (await enforce(ctx, user, joinedAt));
    // They may have rejoined meanwhile, which gets a turn of its own.
    if (stoppedAtGate.get(ctx, userId) === joinedAt) stoppedAtGate.delete(ctx, userId);
    if (user && !isRemoved) await releaseMember(ctx, user);
  },
});

/** Checks the member again, since they or the settings may have changed. Returns whether they were kicked or banned. */
async function enforce(ctx: GuildContext, user: Member, joinedAt: number): Promise<boolean> {
  const { t } = ctx;
  const verdict = ctx.settings.isOn(featureId) && checkAtGate(ctx.settings.get(gateSettings), user, Date.now());
  if (!verdict) return false;
  const { action } = verdict;
  const id = `gate/${user.id}/${joinedAt}`;
  const reason = verdict.failed.map((check) => describeCheck(ctx, check)).join(" ");
  const report = (...lines: string[]): Promise<unknown> => {
    const heading = t("{user} didn't pass the join gate.", { user: mentionWithName(user.id, user.username) });
    return postAlert(ctx, { embeds: [{ description: [heading, ...lines].join("\n"), color: colors.caution }] }, id);
  };
  // During a raid, a post for each account would bury the alert.
  const isQuiet = getActiveRaid(ctx, joinedAt) !== undefined;

  if (action === "alert" || Date.now() > joinedAt + maxDelay) {
    if (!isQuiet) await report(reason);
    return false;
  }
  try {
    const hierarchy = await fetchRoleHierarchyForRun(ctx);
    assertBotHasPermissions(computePermissions(hierarchy.server, hierarchy.bot), [neededPermissions[action]]);
    const duration = getDuration(verdict);
    const source = { kind: "raid", key: "join-gate", name: t("Join gate") } as const;
    const advice = describeWayBack(ctx, verdict, duration);
    const request = { id, action, target: user, source, reason, duration, advice, log: !isQuiet };
    await moderateAutomatically(ctx, request, hierarchy);
    return action !== "timeout";
  } catch (error) {
    if (isTransient(error)) throw error;
    const problem = reportFailure(ctx, error);
    if (recentlyFailed.get(ctx)) return false;
    await report(reason, t("⚠️ I couldn't stop them. {problem}", { problem }));
    recentlyFailed.set(ctx, true);
    return false;
  }
}

function getDuration({ action, duration }: Verdict): number | undefined {
  if (duration === undefined) return undefined;
  const rounded = Math.ceil(duration / minute) * minute;
  return action === "timeout" ? Math.min(rounded, maxTimeoutDuration) : rounded;
}

function describeCheck({ t, settings }: GuildContext, check: Check): string {
  const { minAge = 0 } = settings.get(gateSettings);
  const descriptions: Record<Check, string> = {
    age: t("Accounts must be at least {age} old to join.", { age: { duration: minAge } }),
    avatar: t("Accounts must have an avatar to join."),
    name: t("This name isn't allowed in this server."),
  };
  return descriptions[check];
}

/** The part of the DM that says when they can come back. */
function describeWayBack({ t }: ViewContext, { action, failed, oldEnoughAt }: Verdict, duration?: number): string {
  if (action === "ban" && duration === undefined)
    return t("If you think this is a mistake, contact the server's staff.");
  const endsAt = duration === undefined ? oldEnoughAt : Date.now() + duration;
  const date = timestamp(endsAt ?? 0, "f");
  if (action === "timeout") return t("You can chat starting {date}.", { date });
  const steps = [
    endsAt === undefined ? t("You can join again right away.") : t("You can join again starting {date}.", { date }),
    failed.includes("avatar") && t("Add an avatar first."),
    failed.includes("name") && t("Change your name first."),
  ];
  return steps.filter(Boolean).join(" ");
}
