import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  confirmation,
  type Guards,
  type GuildContext,
  ignoreDiscordErrors,
  type Member,
  snowflake,
  UserError,
} from "edgewise";
import {
  computePermissions,
  fetchMemberPage,
  fetchRoleHierarchyForRun,
  findMissingPermissions,
  getJoinTime,
  type RoleHierarchy,
} from "edgewise/members";
import * as z from "zod";
import { getBulkCost, reserveDrasticActions } from "../policy/limit.ts";
import { previewTimeout, task } from "../tasks/task.ts";
import { beginMassban, massbanTask } from "./ban.ts";
import { type Screening, screenMember, screenNext, type Target } from "./screen.ts";
import { type MassbanPreview, massbanPreviewView } from "./views.ts";

const maxUsers = 5000;

export const massbanGuards: Guards = { permissions: ["BanMembers"], botPermissions: ["BanMembers"] };

interface Previewing extends Screening, MassbanPreview {
  readonly moderator: Member;
  /** Set to choose everyone who has joined since then, instead of the users in the queue. */
  readonly joinedSince?: number;
  /** How far the member list has been read. */
  cursor?: string;
  targets: Target[];
  lacksBulkBan?: boolean;
}

export function assertWithinMassbanLimit(users: number): void {
  if (users <= maxUsers) return;
  throw new UserError("I can ban up to {max} users at a time. Use a shorter list or period.", { max: maxUsers });
}

/** Looks everyone up, which takes many calls in a large server, and then asks the moderator to confirm. */
export const massbanPreviewTask = task<Previewing>({
  name: "moderation.massban-preview",
  attempts: 3,
  async step(ctx, state) {
    const hierarchy = await fetchRoleHierarchyForRun(ctx);
    const permissions = computePermissions(hierarchy.server, hierarchy.bot);
    state.lacksBulkBan = findMissingPermissions(permissions, ["ManageGuild"]).length > 0;
    if (state.joinedSince !== undefined) return findRecentJoins(ctx, hierarchy, state, state.joinedSince);
    state.targets.push(...(await screenNext(ctx, hierarchy, state.moderator, state)));
    return state.queue.length === 0;
  },
  progress: ({ t }) => t("I'm looking up these users. Nobody has been banned yet."),
  report(ctx, state, problem) {
    if (problem) return { content: ctx.t("I haven't banned anyone. {problem}", { problem }) };
    const { targets, reason, deleteMessageSeconds } = state;
    const preview = massbanPreviewView(ctx, state);
    const userIds = targets.filter(({ skip }) => !skip).map(({ id }) => id);
    if (userIds.length === 0) return preview;
    return confirmMassban.ask(ctx, { userIds, reason, deleteMessageSeconds }, preview);
  },
});

export const confirmMassban = confirmation({
  name: "massban.confirm",
  ...massbanGuards,
  grantedWith: ["massban"],
  label: "Ban them",
  timeout: previewTimeout,
  state: z.object({ userIds: z.array(snowflake), reason: z.string().optional(), deleteMessageSeconds: z.int() }),
  async run(ctx, request) {
    const reservation = await reserveDrasticActions(ctx, getBulkCost(request.userIds.length));
    return massbanTask.reply(ctx, ({ id }) => ({
      ...beginMassban(ctx, id, { ...request, moderator: ctx.user }),
      reservation,
    }));
  },
});

/** Reads one page of members, and returns whether it was the last. Discord can't list them by when they joined. */
async function findRecentJoins(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  state: Previewing,
  since: number,
): Promise<boolean> {
  const page = await ignoreDiscordErrors(fetchMemberPage(ctx, state.cursor), Code.MissingAccess);
  if (!page) {
    throw new UserError(
      "I can't see who joined recently. Ask whoever hosts this bot to turn on the Server Members Intent, or paste the users' IDs instead.",
    );
  }
  const recent = page.members.filter((member) => (getJoinTime(member) ?? 0) >= since);
  state.targets.push(...recent.map((member) => screenMember(ctx, hierarchy, state.moderator, member)));
  assertWithinMassbanLimit(state.targets.length);
  state.cursor = page.next;
  return page.next === undefined;
}
