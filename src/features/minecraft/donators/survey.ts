import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  assertGrantable,
  fetchMemberPage,
  fetchRoleHierarchyForRun,
  type GuildContext,
  ignoreDiscordErrors,
  isRestricted,
  isStaffRole,
  type MemberState,
  roleExists,
  UserError,
} from "../../../framework/index.ts";
import { fetchDonators } from "../plugin.ts";
import { donatorSettings, minecraftSettings } from "../settings.ts";
import {
  addPageToFindings,
  buildRoster,
  type Findings,
  hashRoster,
  needsApproval,
  noFindings,
  planChanges,
  type RoleChange,
  type Roster,
} from "./plan.ts";

const pagesPerStep = 5;

export interface List {
  readonly roster: Roster;
  readonly fingerprint: string;
}

/** A walk that compares every member with one version of the list. It changes no role. */
export interface Survey {
  readonly fingerprint: string;
  readonly after?: string;
  readonly isComplete: boolean;
  readonly isDrastic: boolean;
  readonly findings: Findings;
}

export async function fetchList(ctx: GuildContext): Promise<List> {
  const roster = buildRoster(ctx.settings.get(donatorSettings).tiers, await fetchDonators(ctx));
  return { roster, fingerprint: await hashRoster(roster) };
}

/** Takes a survey a few pages further, or begins one. `earlier` must be of the same list. */
export async function surveyStep(
  ctx: GuildContext,
  { roster: listed, fingerprint }: List,
  earlier: Survey | undefined,
): Promise<{ survey: Survey; changes: RoleChange[] }> {
  const { roster, withheld } = await checkRoles(ctx, listed);
  let { after, findings = noFindings } = earlier ?? {};
  let isComplete = false;
  const changes: RoleChange[] = [];
  for (let pages = 0; pages < pagesPerStep && !isComplete; pages++) {
    const page = await ignoreDiscordErrors(fetchMemberPage(ctx, after), Code.MissingAccess);
    if (!page) throw new UserError("I can't list members. Ask my operator to turn on the Server Members Intent.");
    const members = await withoutRestricted(ctx, roster, page.members);
    const found = planChanges(roster, members, withheld);
    changes.push(...found);
    findings = addPageToFindings(findings, roster, members, found);
    after = page.next;
    isComplete = after === undefined;
  }
  return { survey: { fingerprint, after, isComplete, findings, isDrastic: needsApproval(roster, findings) }, changes };
}

/**
 * Checks the roles once, instead of making a refused call for every donator. `roster` is without the deleted roles,
 * and `withheld` holds those and the staff roles.
 */
async function checkRoles(ctx: GuildContext, listed: Roster): Promise<{ roster: Roster; withheld: Roster }> {
  const standing = await fetchRoleHierarchyForRun(ctx);
  const roster = new Map([...listed].filter(([id]) => roleExists(standing, id)));
  const withheld = new Map([...listed].filter(([id]) => !roster.has(id) || isStaffRole(standing, id)));
  for (const roleId of roster.keys()) assertGrantable(standing, roleId);
  if (roster.has(ctx.settings.get(minecraftSettings).restrictedRole ?? "")) {
    throw new UserError("The restricted role is a donator role too. Change one of them in `/config`.");
  }
  return { roster, withheld };
}

async function withoutRestricted(ctx: GuildContext, roster: Roster, page: MemberState[]): Promise<MemberState[]> {
  const affected = new Set(planChanges(roster, page).map(({ userId }) => userId));
  const free: MemberState[] = [];
  for (const member of page) {
    // A role given before membership screening would let them skip it.
    if (!affected.has(member.id) || !(member.pending || (await isRestricted(ctx, member)))) free.push(member);
  }
  return free;
}
