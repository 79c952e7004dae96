import { ChannelType } from "discord-api-types/v10";
import {
  type Channel,
  computePermissions,
  DiscordError,
  dmsClosedCodes,
  fetchMemberState,
  findChannel,
  findMissingPermissions,
  type GuildContext,
  hasDiscordCode,
  hashText,
  type Message,
  mention,
  type Permission,
  plainLine,
  type RoleHierarchy,
  type RoleHolder,
  reportFailure,
  row,
  sendDirectMessage,
  sendMessage,
  timestamp,
} from "../../framework/index.ts";
import { codeButton, startButton } from "./components.ts";
import type { Verification } from "./schema.ts";
import { markWarned } from "./store.ts";

// How members are told of a re-verification deadline.

/** Discord asks bots not to DM a whole server, and blocks those that do. */
export const maxDmAudience = 10;
const mentionsPerPost = 50;
/** Cloudflare's Free plan allows a run 50 outside calls. */
const postsPerRun = 10;

export const announcementChannelTypes: readonly ChannelType[] = [ChannelType.GuildText, ChannelType.GuildAnnouncement];

export interface WarningPlan {
  readonly renewBy: Date;
  readonly standing: RoleHierarchy;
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

/** The first of these channels that still exists, where the bot can post and the holders of the role can read. */
export async function findAnnouncementChannel(
  ctx: GuildContext,
  standing: RoleHierarchy,
  roleId: string,
  channelIds: readonly (string | undefined)[],
): Promise<Channel | undefined> {
  for (const id of new Set(channelIds)) {
    const channel = id && (await findChannel(ctx, id));
    if (!channel || !announcementChannelTypes.includes(channel.type)) continue;
    const botMayPost = hasPermissions(standing, channel, standing.bot, ["ViewChannel", "SendMessages"]);
    if (botMayPost && canRead(standing, channel, { id: "", roles: [roleId] })) return channel;
  }
  return undefined;
}

export function canRead(standing: RoleHierarchy, channel: Channel, { id, roles }: RoleHolder): boolean {
  return hasPermissions(standing, channel, { id, member: { roles: [...roles] } }, ["ViewChannel"]);
}

/** Whether mentioning the role there would notify its members. Discord lets a ping that it refuses pass in silence. */
export function canPing(standing: RoleHierarchy, channel: Channel, roleId: string): boolean {
  const role = standing.server.roles.find(({ id }) => id === roleId);
  return (
    role !== undefined && (role.mentionable || hasPermissions(standing, channel, standing.bot, ["MentionEveryone"]))
  );
}

/** Throws during an outage, so that the job tries again. Any other failure leaves the member unwarned. */
export async function warnByDm(ctx: GuildContext, round: WarningPlan, userId: string): Promise<void> {
  const { renewBy, standing, channel } = round;
  if (!(await fetchMemberState(ctx, userId))) return markWarned(ctx, renewBy, "absent", [userId]);
  const server = plainLine(standing.server.name);
  const content = ctx.t("To keep your role in **{server}**, press Verify in {place} again by {when}.", {
    server,
    place: channel ? mention.channel(channel.id) : server,
    when: timestamp(renewBy, "f"),
  });
  const sending = sendDirectMessage(ctx, userId, content, { once: `reverify/${ctx.guildId}/${renewBy.getTime()}` });
  if (await isDelivered(ctx, sending)) await markWarned(ctx, renewBy, "dm", [userId]);
}

/** Pings the audience's role. Returns false, and posts nothing, where that would not notify them all. */
export async function warnByRole(
  ctx: GuildContext,
  round: WarningPlan,
  audience: readonly Verification[],
): Promise<boolean> {
  const { renewBy, standing, channel } = round;
  const roles = [...new Set(audience.map(({ roleId }) => roleId))];
  if (!channel || !roles.every((id) => canPing(standing, channel, id))) return false;
  const latest = audience.reduce((time, { verifiedAt }) => Math.max(time, verifiedAt.getTime()), 0);
  const text = ctx.t(
    "If you last verified your email address on or before {date}, please verify it again by {when} to keep your role.",
    { date: timestamp(latest, "f"), when: timestamp(renewBy, "f") },
  );
  const post = announcementView(ctx, text, { content: roles.map(mention.role).join(" "), ping: { roles } });
  const once = `reverify/${renewBy.getTime()}`;
  if (await isDelivered(ctx, sendMessage(ctx, channel.id, post, { once }))) await markWarned(ctx, renewBy, channel.id);
  return true;
}

/** Mentions members one by one. Returns true if more are left for another run. */
export async function warnByMention(
  ctx: GuildContext,
  round: WarningPlan,
  userIds: readonly string[],
): Promise<boolean> {
  const { renewBy, channel } = round;
  if (!channel) return false;
  const text = ctx.t("Please verify your email address again by {when} to keep your role.", {
    when: timestamp(renewBy, "f"),
  });
  const limit = mentionsPerPost * postsPerRun;
  for (let start = 0; start < Math.min(userIds.length, limit); start += mentionsPerPost) {
    const users = userIds.slice(start, start + mentionsPerPost);
    const post = announcementView(ctx, text, { content: users.map(mention.user).join(" "), ping: { users } });
    const once = `reverify/${renewBy.getTime()}/${await hashText(users.join())}`;
    if (!(await isDelivered(ctx, sendMessage(ctx, channel.id, post, { once })))) return false;
    await markWarned(ctx, renewBy, channel.id, users);
  }
  return userIds.length > limit;
}

/** It carries its own buttons, since verified members often can't see the channel where they first verified. */
function announcementView(ctx: GuildContext, text: string, mentions: Message): Message {
  const start = startButton.view(ctx, {}, { label: ctx.t("Verify"), style: "primary" });
  return {
    ...mentions,
    content: `${mentions.content}\n${text}`,
    components: [row(start, codeButton.view(ctx, {}, { label: ctx.t("I have a code") }))],
  };
}

async function isDelivered(ctx: GuildContext, sending: Promise<unknown>): Promise<boolean> {
  try {
    await sending;
    return true;
  } catch (error) {
    if (error instanceof DiscordError && error.isPassing) throw error;
    if (!hasDiscordCode(error, ...dmsClosedCodes)) reportFailure(ctx, error);
    return false;
  }
}
