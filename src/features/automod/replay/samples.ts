import { type Channel, findChannel, type MemberContext, UserError } from "edgewise";
import { buildMemberContext } from "edgewise/commands";
import { callsLeft } from "edgewise/jobs";
import { computePermissions, findMissingPermissions, type RoleHierarchy } from "edgewise/members";

/** An example of what a member said. It is `hidden` if it is from a channel that the admin can't read. */
export type Sample = { readonly channelId: string; readonly text: string } | "hidden";

/** A thread takes up to three calls, and the reply needs a few as well. */
const minCallsLeft = 15;

/** Manage Server doesn't let someone read every channel. If access can't be confirmed, the sample is hidden. */
export async function hideUnreadableSamples<Row extends { readonly sample: Sample | undefined }>(
  ctx: MemberContext,
  hierarchy: RoleHierarchy,
  rows: readonly Row[],
): Promise<Row[]> {
  const channelIds = new Set(rows.flatMap(({ sample }) => (typeof sample === "object" ? sample.channelId : [])));
  const isAdmin =
    findMissingPermissions(computePermissions(hierarchy.server, ctx.user), ["Administrator"]).length === 0;
  if (isAdmin || channelIds.size === 0) return [...rows];

  const listed: Channel[] = await ctx.discord.guilds.getChannels(ctx.guildId);
  const readable = new Set<string>();
  for (const id of channelIds) {
    const channel =
      listed.find((each) => each.id === id) ?? (callsLeft() > minCallsLeft && (await findChannel(ctx, id)));
    if (channel && (await canRead(ctx, hierarchy, channel))) readable.add(id);
  }
  return rows.map((row) =>
    typeof row.sample === "object" && !readable.has(row.sample.channelId) ? { ...row, sample: "hidden" } : row,
  );
}

async function canRead(ctx: MemberContext, hierarchy: RoleHierarchy, channel: Channel): Promise<boolean> {
  try {
    const there = await buildMemberContext(ctx, hierarchy, ctx.user, channel);
    return (
      there !== undefined && findMissingPermissions(there.permissions, ["ReadMessageHistory"], channel).length === 0
    );
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
