import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type GuildContext, ignoreDiscordErrors, type Member, UserError } from "edgewise";
import { assertOutranks, fetchMember, fetchMemberPage, type RoleHierarchy } from "edgewise/members";
import { isProtected, isStaff } from "../policy/protection.ts";
import { compareIds } from "./ids.ts";

const banPageSize = 1000;
/** Without the Server Members Intent, members have to be fetched one at a time. */
const lookupsAtOnce = 3;

export type SkipReason = "staff" | "protected" | "above-moderator" | "above-bot" | "already-banned";

export interface Target {
  readonly id: string;
  /** Unknown for someone who is neither in the server nor banned. */
  readonly name?: string;
  readonly isMember?: boolean;
  /** Why they must not be banned. */
  readonly skip?: SkipReason;
}

/** The users who have yet to be looked up. It is JSON, so that a job can save it between steps. */
export interface Screening {
  /** In ascending order, like Discord's lists of members and bans. */
  queue: string[];
  cannotListMembers?: boolean;
}

export function beginScreening(userIds: readonly string[]): Screening {
  return { queue: [...new Set(userIds)].sort(compareIds) };
}

/**
 * Takes up to `limit` users from the queue, and decides whether each may be banned. It reads one page of members and one
 * of bans, both starting at the first ID, so it never needs more calls than there are users or pages.
 */
export async function screenNext(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  moderator: Member | undefined,
  screening: Screening,
  limit?: number,
): Promise<Target[]> {
  const ids = screening.queue.slice(0, limit);
  if (ids[0] === undefined) return [];
  const after = String(BigInt(ids[0]) - 1n);
  const [{ members, lastId }, bans] = await Promise.all([
    fetchMembers(ctx, screening, ids, after),
    ctx.discord.guilds.getMemberBans(ctx.guildId, { after, limit: banPageSize }),
  ]);
  const pageEnds = [lastId, bans[banPageSize - 1]?.user.id];
  const covered = ids.filter((id) => pageEnds.every((end) => end === undefined || compareIds(id, end) <= 0));
  screening.queue.splice(0, covered.length);

  const membersById = new Map(members.map((member) => [member.id, member]));
  const bannedNames = new Map(bans.map(({ user }) => [user.id, user.username]));
  return covered.map((id): Target => {
    const member = membersById.get(id);
    if (member) return screenMember(ctx, hierarchy, moderator, member);
    return bannedNames.has(id) ? { id, name: bannedNames.get(id), skip: "already-banned" } : { id };
  });
}

export function screenMember(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  moderator: Member | undefined,
  member: Member,
): Target {
  const { id, username: name } = member;
  return { id, name, isMember: true, skip: findSkipReason(ctx, hierarchy, moderator, member) };
}

function findSkipReason(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  moderator: Member | undefined,
  member: Member,
): SkipReason | undefined {
  if (member.id === moderator?.id || member.id === hierarchy.bot.id || isStaff(ctx, hierarchy, member)) return "staff";
  if (isProtected(ctx, member)) return "protected";
  if (isRefused(() => assertOutranks(hierarchy, member, moderator, { botActs: false }))) return "above-moderator";
  return isRefused(() => assertOutranks(hierarchy, member, undefined)) ? "above-bot" : undefined;
}

function isRefused(check: () => void): boolean {
  try {
    check();
    return false;
  } catch (error) {
    if (error instanceof UserError) return true;
    throw error;
  }
}

/** `lastId` is set if the result says nothing about the IDs after it. */
async function fetchMembers(
  ctx: GuildContext,
  screening: Screening,
  ids: readonly string[],
  after: string,
): Promise<{ members: Member[]; lastId: string | undefined }> {
  const page =
    !screening.cannotListMembers && (await ignoreDiscordErrors(fetchMemberPage(ctx, after), Code.MissingAccess));
  if (page) return { members: page.members, lastId: page.next };
  screening.cannotListMembers = true;
  const few = ids.slice(0, lookupsAtOnce);
  const found = await Promise.all(few.map((id) => fetchMember(ctx, id)));
  return { members: found.filter((member) => member !== undefined), lastId: few.at(-1) };
}
