import { ChannelType } from "discord-api-types/v10";
import {
  type Channel,
  findChannel,
  type GuildContext,
  hasDiscordCode,
  type JobContext,
  type Member,
  type Message,
  mention,
  type Permission,
  plainLine,
  reportFailure,
  sendDirectMessage,
  sendMessage,
  timestamp,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import { computePermissions, fetchMember, findMissingPermissions, type RoleHierarchy } from "edgewise/members";
import { dmsClosedCodes } from "edgewise/messages";
import { hashText } from "edgewise/text";
import { buildButtonRow } from "./components.ts";
import type { Verification } from "./schema.ts";
import { markWarned } from "./store.ts";

// Warns members about a re-verification deadline, by DM, role ping or mention.

/** Discord asks bots not to DM a whole server, and blocks those that do. */
export const maxDmAudience = 10;
const mentionsPerPost = 50;
/** The calls that one DM or post needs at most, including the query that records it. */
export const callsPerWarning = 5;

export const announcementChannelTypes: readonly ChannelType[] = [ChannelType.GuildText, ChannelType.GuildAnnouncement];

export interface WarningPlan {
  readonly renewBy: Date;
  readonly hierarchy: RoleHierarchy;
  /** Where to announce it, if there is a channel that the audience can read. */
  readonly channel: Channel | undefined;
}

function hasPermissions(
  { server }: RoleHierarchy,
  channel: Channel,
  member: Parameters<typeof computePermissions>[1],
  needed: readonly Permission[],
): boolean {
  return findMissingPermissions(computePermissions(server, member, channel.permission_overwrites), needed).length === 0;
}

/** Finds the first of these channels that still exists, that the bot can post in, and that the role can read. */
export async function findAnnouncementChannel(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  roleId: string,
  channelIds: readonly (string | undefined)[],
): Promise<Channel | undefined> {
  for (const id of new Set(channelIds)) {
    const channel = id && (await findChannel(ctx, id));
    if (!channel || !announcementChannelTypes.includes(channel.type)) continue;
    const botMayPost = hasPermissions(hierarchy, channel, hierarchy.bot, ["ViewChannel", "SendMessages"]);
    if (botMayPost && canRead(hierarchy, channel, { id: "", member: { roles: [roleId] } })) return channel;
  }
  return undefined;
}

export function canRead(hierarchy: RoleHierarchy, channel: Channel, user: Pick<Member, "id" | "member">): boolean {
  return hasPermissions(hierarchy, channel, user, ["ViewChannel"]);
}

/** Whether mentioning the role there would notify its members. Discord silently ignores pings that are not allowed. */
export function canPing(hierarchy: RoleHierarchy, channel: Channel, roleId: string): boolean {
  const role = hierarchy.server.roles.find(({ id }) => id === roleId);
  if (!role) return false;
  return role.mentionable || hasPermissions(hierarchy, channel, hierarchy.bot, ["MentionEveryone"]);
}

/** Throws on a transient error, so that the job is retried. Any other failure leaves the member unwarned. */
export async function warnByDm(ctx: GuildContext, plan: WarningPlan, userId: string): Promise<void> {
  const { renewBy, hierarchy, channel } = plan;
  if (!(await fetchMember(ctx, userId))) return markWarned(ctx, renewBy, "absent", [userId]);
  const server = plainLine(hierarchy.server.name);
  const content = ctx.t("To keep your role in **{server}**, go to {place} and click Verify again by {when}.", {
    server,
    place: channel ? mention.channel(channel.id) : server,
    when: timestamp(renewBy, "f"),
  });
  const sending = sendDirectMessage(ctx, userId, content, { once: `reverify/${ctx.guildId}/${renewBy.getTime()}` });
  if (await isDelivered(ctx, sending)) await markWarned(ctx, renewBy, "dm", [userId]);
}

/** Pings the audience's roles. Returns false without posting if that would not notify everyone. */
export async function warnByRole(
  ctx: GuildContext,
  plan: WarningPlan,
  audience: readonly Verification[],
): Promise<boolean> {
  const { renewBy, hierarchy, channel } = plan;
  const roles = [...new Set(audience.map(({ roleId }) => roleId))];
  if (!channel || !roles.every((id) => canPing(hierarchy, channel, id))) return false;
  const latest = audience.reduce((time, { verifiedAt }) => Math.max(time, verifiedAt.getTime()), 0);
  const text = ctx.t(
    "If you last verified your email address on or before {date}, please verify it again by {when} to keep your role.",
    { date: timestamp(latest, "f"), when: timestamp(renewBy, "f") },
  );
  const once = `reverify/${renewBy.getTime()}`;
  if (await announce(ctx, channel, text, { roles }, once)) await markWarned(ctx, renewBy, channel.id);
  return true;
}

/** Mentions members one by one. Returns true if more are left for another run. */
export async function warnByMention(ctx: JobContext, plan: WarningPlan, userIds: readonly string[]): Promise<boolean> {
  const { renewBy, channel } = plan;
  if (!channel) return false;
  const text = ctx.t("Please verify your email address again by {when} to keep your role.", {
    when: timestamp(renewBy, "f"),
  });
  for (let start = 0; start < userIds.length; start += mentionsPerPost) {
    if (ctx.callsLeft() < callsPerWarning) return true;
    const users = userIds.slice(start, start + mentionsPerPost);
    const once = `reverify/${renewBy.getTime()}/${await hashText(users.join())}`;
    if (!(await announce(ctx, channel, text, { users }, once))) return false;
    await markWarned(ctx, renewBy, channel.id, users);
  }
  return false;
}

/** Includes the buttons, because verified members often cannot see the channel where they first verified. */
function announce(ctx: GuildContext, to: Channel, text: string, ping: Message["ping"], once: string): Promise<boolean> {
  const mentions = ping?.roles?.map(mention.role) ?? ping?.users?.map(mention.user) ?? [];
  const post = { content: `${mentions.join(" ")}\n${text}`, ping, components: [buildButtonRow(ctx)] };
  return isDelivered(ctx, sendMessage(ctx, to.id, post, { once }));
}

async function isDelivered(ctx: GuildContext, sending: Promise<unknown>): Promise<boolean> {
  try {
    await sending;
    return true;
  } catch (error) {
    if (isTransient(error)) throw error;
    if (!hasDiscordCode(error, ...dmsClosedCodes)) reportFailure(ctx, error);
    return false;
  }
}
