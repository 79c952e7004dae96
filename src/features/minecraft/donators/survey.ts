import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type GuildContext, ignoreDiscordErrors, type Member, UserError } from "edgewise";
import {
  assertGrantable,
  fetchRoleHierarchy,
  isRestricted,
  isStaffRole,
  type memberScan,
  roleExists,
} from "edgewise/members";
import { fetchDonators } from "../plugin.ts";
import { donatorSettings, minecraftSettings } from "../settings.ts";
import {
  addPageToFindings,
  buildRoster,
  type ChangeKind,
  type Findings,
  hashRoster,
  noFindings,
  planChanges,
  type Roster,
} from "./plan.ts";
import { enqueueChanges, roleChanges } from "./queue.ts";

export interface DonatorList {
  readonly roster: Roster;
  readonly hash: string;
}

export async function fetchDonatorList(ctx: GuildContext): Promise<DonatorList> {
  const roster = buildRoster(ctx.settings.get(donatorSettings).tiers, await fetchDonators(ctx));
  return { roster, hash: await hashRoster(roster) };
}

/** Surveys a few more pages of members. It queues the changes of the kind in `apply`, and without that is a dry run. */
export async function advanceSurvey(
  ctx: GuildContext,
  scan: ReturnType<typeof memberScan<Findings>>,
  list: DonatorList,
  apply?: ChangeKind,
): Promise<{ result: Findings; resumeAt: Date | undefined }> {
  let checked: CheckedRoster | undefined;
  const scanning = scan.advance(ctx, {
    version: getSurveyVersion(list, apply),
    initial: noFindings,
    queue: apply && roleChanges,
    async visit(before, page) {
      // Checked only now, so that a survey which is already complete makes no call to Discord.
      checked ??= await checkRoles(ctx, list.roster);
      const { roster, withheld } = checked;
      const members = await dropIneligible(ctx, roster, page);
      const changes = planChanges(roster, members, withheld);
      if (apply) await enqueueChanges(ctx, changes, apply);
      return addPageToFindings(before, roster, members, changes);
    },
  });
  const progress = await ignoreDiscordErrors(scanning, Code.MissingAccess);
  if (progress) return progress;
  throw new UserError(
    "I can't access the member list. Ask whoever hosts this bot to enable the Server Members Intent.",
  );
}

export function getSurveyVersion({ hash }: DonatorList, apply?: ChangeKind): string {
  return `${hash}/${apply ?? "dry-run"}`;
}

interface CheckedRoster {
  /** Without the roles that were deleted. */
  readonly roster: Roster;
  /** The deleted roles and the staff roles, which cannot be assigned. */
  readonly withheld: Roster;
}

/** Checks each role once, so that a role that the bot cannot manage does not fail again for every donator. */
async function checkRoles(ctx: GuildContext, listed: Roster): Promise<CheckedRoster> {
  const hierarchy = await fetchRoleHierarchy(ctx);
  const roster = new Map([...listed].filter(([id]) => roleExists(hierarchy, id)));
  const withheld = new Map([...listed].filter(([id]) => !roster.has(id) || isStaffRole(hierarchy, id)));
  for (const roleId of roster.keys()) assertGrantable(hierarchy, roleId);
  if (roster.has(ctx.settings.get(minecraftSettings).restrictedRole ?? "")) {
    throw new UserError("The restricted role is also a donator role. Change one of them in `/config`.");
  }
  return { roster, withheld };
}

/** Drops the members whom `changeRoles` would skip, so that the preview and the question do not count them. */
async function dropIneligible(ctx: GuildContext, roster: Roster, page: readonly Member[]): Promise<Member[]> {
  const affected = new Set(planChanges(roster, page).map(({ userId }) => userId));
  const eligible: Member[] = [];
  for (const user of page) {
    if (!affected.has(user.id) || !(user.member.pending || (await isRestricted(ctx, user)))) eligible.push(user);
  }
  return eligible;
}
