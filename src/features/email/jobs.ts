import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  changeRoles,
  colors,
  day,
  findChannel,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  job,
  localValue,
  type StatusLine,
  snowflake,
  timestamp,
  workQueue,
} from "edgewise";
import { type Continuation, continueJob } from "edgewise/jobs";
import { fetchMember, fetchRoleHierarchy, isRestricted, withRolesLock } from "edgewise/members";
import * as z from "zod";
import { alertStaff } from "../moderation/index.ts";
import { buttonChannel } from "./components.ts";
import type { Verification } from "./schema.ts";
import { featureId } from "./settings.ts";
import {
  cancelUnwarnedDeadlines,
  findByDeadline,
  findVerification,
  listDeadlines,
  listServersDue,
  postponeUnwarned,
  releaseAddress,
  setDeadline,
} from "./store.ts";
import {
  callsPerWarning,
  canRead,
  findAnnouncementChannel,
  maxDmAudience,
  warnByDm,
  warnByMention,
  warnByRole,
} from "./warnings.ts";

/** The extra time that members get if their deadline passes before they were warned. */
const extensionPeriod = 7 * day;
const deadlineLock = "email.deadline";

const announcementSchema = z.object({
  renewBy: z.number(),
  /** How much time members were meant to have, in milliseconds. */
  period: z.number().optional(),
  channelId: snowflake.optional(),
  askedBy: snowflake.optional(),
  /** Whether it applies to all verified members, in which case their role is pinged even if there are only a few. */
  isForEveryone: z.boolean().optional(),
});
type Announcement = z.output<typeof announcementSchema>;

/**
 * Schedules the announcement before saving the deadline, so that a crash cannot leave a deadline unannounced. The job
 * waits for the lock, so it sees the saved deadline.
 */
export function startDeadline(
  ctx: GuildContext,
  announcement: Announcement,
  save: (renewBy: Date) => Promise<void>,
): Promise<void> {
  return ctx.lock(deadlineLock, async () => {
    await announceDeadline.schedule(ctx, announcement);
    await save(new Date(announcement.renewBy));
  });
}

export const announceDeadline = job({
  name: "email.announce-deadline",
  payload: announcementSchema,
  key: ({ renewBy }) => String(renewBy),
  async run(ctx, announcement): Promise<Continuation | undefined> {
    const { renewBy, period = 0, askedBy } = announcement;
    const audience = await ctx.lock(deadlineLock, () => findByDeadline(ctx, new Date(renewBy)));
    await watchDeadlines.schedule(ctx, {});
    // If an outage has used up half of the period, skip the warning. Members get a new deadline when this one passes.
    if (renewBy - Date.now() <= (ctx.attempt > 1 ? period / 2 : 0)) return undefined;
    if (await warnAudience(ctx, announcement, audience)) return continueJob();
    if ((await cancelUnwarnedDeadlines(ctx, new Date(renewBy))) > 0) await reportUnwarned(ctx, renewBy, askedBy);
    return undefined;
  },
});

/** Returns true if some members are left for another run. */
async function warnAudience(
  ctx: JobContext,
  announcement: Announcement,
  audience: readonly Verification[],
): Promise<boolean> {
  const [first] = audience;
  if (!first) return false;
  const hierarchy = await fetchRoleHierarchy(ctx);
  const buttonChannelId = buttonChannel.get(ctx);
  const candidates = [announcement.channelId, buttonChannelId];
  const channel = await findAnnouncementChannel(ctx, hierarchy, first.roleId, candidates);
  const plan = { renewBy: new Date(announcement.renewBy), hierarchy, channel };
  const isSmall = audience.length <= maxDmAudience;
  for (const { userId, warnedVia } of isSmall ? audience : []) {
    if (warnedVia !== null) continue;
    if (ctx.callsLeft() < callsPerWarning) return true;
    // A step, so that a continued or retried run does not try closed DMs again.
    await ctx.step(`dm ${userId}`, () => warnByDm(ctx, plan, userId));
  }
  if ((announcement.isForEveryone || !isSmall) && (await warnByRole(ctx, plan, audience))) return false;

  // A DM points to the channel, so there must be a button in it.
  const lacksButton = channel?.id !== buttonChannelId;
  const latest = isSmall ? await findByDeadline(ctx, plan.renewBy) : audience;
  const toMention = latest.filter(({ warnedVia }) => warnedVia === null || (warnedVia === "dm" && lacksButton));
  const userIds = toMention.map(({ userId }) => userId);
  return warnByMention(ctx, plan, userIds);
}

/** The latest deadline that some members could not be warned about, for `/status`. */
const lastUnannouncedDeadline = localValue<number>("email.unwarned", { lifetime: 7 * day });

function formatUnwarnedNotice({ t }: GuildContext, renewBy: number): string {
  return t(
    "I couldn't notify some members about the deadline on {when}, so they'll keep their role. Run `/reverify` again and choose a channel they can see.",
    { when: timestamp(renewBy, "f") },
  );
}

async function reportUnwarned(ctx: GuildContext, renewBy: number, askedBy?: string): Promise<void> {
  lastUnannouncedDeadline.set(ctx, renewBy);
  const description = formatUnwarnedNotice(ctx, renewBy);
  const embed = { title: ctx.t("Re-verifications"), description, color: colors.caution };
  await alertStaff(ctx, { embeds: [embed] }, { once: `reverify/${renewBy}/unwarned`, fallbackUserId: askedBy });
}

export function buildReverifyStatus(ctx: GuildContext): StatusLine[] {
  const label = ctx.t("Re-verifications");
  const missed = lastUnannouncedDeadline.get(ctx);
  return [
    ...(renewals.size(ctx) > 0 ? [renewals.status(ctx, label)] : []),
    ...(missed === undefined ? [] : [{ label, value: `⚠️ ${formatUnwarnedNotice(ctx, missed)}` }]),
  ];
}

export const watchDeadlines = job({
  name: "email.deadlines",
  plan: async (ctx) =>
    (await listServersDue(ctx)).flatMap(({ guildId, dueAt }) => (dueAt ? { guildId, payload: {}, dueAt } : [])),
  async run(ctx): Promise<Date | undefined> {
    const deadlines = await listDeadlines(ctx);
    const overdue = deadlines.filter(isOverdue);
    const toEnforce = overdue.filter((each) => !needsWarning(ctx, each)).map(({ userId }) => userId);
    await renewals.add(ctx, toEnforce);
    if (overdue.some((each) => needsWarning(ctx, each))) {
      const announcement = { renewBy: Date.now() + extensionPeriod, period: extensionPeriod };
      await startDeadline(ctx, announcement, (renewBy) => postponeUnwarned(ctx, renewBy));
    }
    return deadlines[overdue.length]?.renewBy ?? undefined;
  },
});

/** Enforces the deadlines that have passed. While the feature is off nobody can verify, so nobody loses a role. */
export const renewals = workQueue({
  name: "email.renewals",
  servers: async (ctx) => (await listServersDue(ctx)).map(({ guildId }) => guildId),
  work: (ctx, userId) =>
    withRolesLock(ctx, userId, async () => {
      const verification = await findVerification(ctx, userId);
      if (!verification?.renewBy || !isOverdue(verification) || needsWarning(ctx, verification)) return;
      if (!(await couldReadWarning(ctx, verification))) {
        await reportUnwarned(ctx, verification.renewBy.getTime());
      } else if (ctx.settings.isOn(featureId)) {
        const reason = ctx.t("Didn't re-verify their email address");
        await changeRoles(ctx, userId, { remove: [verification.roleId] }, { reason });
        // A banned or restricted member's address stays claimed, so that they cannot reuse it with another account.
        if (!(await isBannedOrRestricted(ctx, userId))) return releaseAddress(ctx, userId);
      }
      await setDeadline(ctx, { userId, verifiedBy: Date.now() }, null);
    }),
});

function isOverdue({ renewBy }: Pick<Verification, "renewBy">): boolean {
  return renewBy !== null && renewBy.getTime() <= Date.now();
}

/** While the feature is off, deadlines are canceled instead of enforced, so no warning is needed. */
function needsWarning({ settings }: GuildContext, { warnedVia }: Pick<Verification, "warnedVia">): boolean {
  return warnedVia === null && settings.isOn(featureId);
}

/** The verified role could read the channel, but another of the member's roles may hide it, and the ping with it. */
async function couldReadWarning(ctx: GuildContext, { userId, warnedVia }: Verification): Promise<boolean> {
  const channelId = snowflake.safeParse(warnedVia).data;
  if (!channelId) return true;
  const [member, channel] = await Promise.all([fetchMember(ctx, userId), findChannel(ctx, channelId)]);
  return !member || !channel || canRead(await fetchRoleHierarchy(ctx), channel, member);
}

async function isBannedOrRestricted(ctx: GuildContext, userId: string): Promise<boolean> {
  const member = await fetchMember(ctx, userId);
  if (await isRestricted(ctx, member ?? { id: userId })) return true;
  if (member) return false;
  const lookup = ctx.discord.guilds.getMemberBan(ctx.guildId, userId);
  const ban = ignoreDiscordErrors(lookup, Code.UnknownBan, Code.UnknownGuild);
  // Without Ban Members we cannot check, so assume that they are banned.
  return (await ignoreDiscordErrors(ban.then(Boolean), Code.MissingPermissions)) ?? true;
}
