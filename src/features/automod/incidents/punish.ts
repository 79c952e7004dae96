import {
  displayName,
  findUser,
  type GuildContext,
  ignoreDiscordErrors,
  type Member,
  type Person,
  plainLine,
  sendDirectMessage,
  tryOrLog,
  UserError,
  withServerLocale,
} from "edgewise";
import { markTransient } from "edgewise/errors";
import { assertOutranks, fetchRoleHierarchyForRun, type RoleHierarchy } from "edgewise/members";
import { dmsClosedCodes } from "edgewise/messages";
import {
  type Case,
  getCase,
  isProtected,
  moderateAutomatically,
  moderationSettings,
  reverseCase,
} from "../../moderation/index.ts";
import { isExemptMember } from "../exemptions.ts";
import { formatFilter } from "../filters/index.ts";
import { replaceName, restoreName } from "../names.ts";
import { getCaseId, getIncident, type Incident } from "./store.ts";

/** Carries out an incident's action. Returns why it didn't, if it didn't. */
export async function punish(ctx: GuildContext, incident: Incident): Promise<string | undefined> {
  const { t } = ctx;
  const { userId, action, filters, name, isBulk } = incident;
  const id = getCaseId(incident.id);
  if (hasConfirmedCase(ctx, id)) return undefined;
  const [hierarchy, target] = await Promise.all([fetchRoleHierarchyForRun(ctx), findUser(ctx, userId)]);
  if (!target) return t("They're no longer in this server.");
  // A harsher incident may have taken over while those were fetched.
  if (getIncident(ctx, incident.id)?.state !== "pending") return undefined;
  const needsMember = action.kind !== "delete" || name !== undefined;
  if (needsMember && isProtected(ctx, target)) return t("They have a protected role, so I didn't punish them.");
  if (isExemptMember(ctx, hierarchy, target)) return t("They're exempt from automod, so I didn't punish them.");

  const reason = formatFilter(t, filters[0]);
  const staysInServer = action.kind !== "kick" && action.kind !== "ban";
  const shouldRename = staysInServer && target.member && displayName(target) === name?.shown;
  const problem = shouldRename ? await replaceName(ctx, userId, reason) : undefined;
  if (action.kind === "delete") {
    if (!isBulk && !problem) await tryOrLog(ctx, explainToMember(ctx, incident, hierarchy, target));
    return problem;
  }
  const source = { kind: "automod", key: filters[0] } as const;
  const request = { id, action: action.kind, duration: action.duration, target, reason, source };
  try {
    const result = await moderateAutomatically(ctx, { ...request, log: false, notify: !isBulk }, hierarchy);
    if (!("skipped" in result)) return problem;
    // It names no case, so that a wave's post says it only once.
    return action.kind === "timeout" && target.member
      ? t("I didn't add a timeout for anyone who already had one at least as long, such as from raid mode.")
      : result.skipped;
  } catch (error) {
    if (hasConfirmedCase(ctx, id)) return problem;
    throw error;
  }
}

/** Throws while it is unknown whether Discord carried the case out, so that the incident is tried again later. */
function hasConfirmedCase(ctx: GuildContext, id: string): boolean {
  const entry = getCase(ctx, id);
  if (entry?.state === "pending") throw markTransient(new UserError("Discord didn't confirm whether that worked."));
  return entry !== undefined;
}

/** The DM for an incident without a case. */
async function explainToMember(
  ctx: GuildContext,
  { id, filters, name }: Incident,
  { server }: RoleHierarchy,
  target: Person,
): Promise<void> {
  if (!target.member || !ctx.settings.get(moderationSettings).notifyMembers) return;
  const values = { server: `**${plainLine(server.name)}**`, reason: formatFilter(ctx.t, filters[0]) };
  const text = name
    ? ctx.t("Your name isn't allowed in {server}, so I changed your nickname there.", values)
    : ctx.t("I deleted your message in {server}. Reason: {reason}", values);
  await ignoreDiscordErrors(sendDirectMessage(ctx, target.id, text, { once: `automod/${id}` }), ...dmsClosedCodes);
}

/** The incident's case and the escalation that it set off, in the order to reverse them in. */
export function listCases(ctx: GuildContext, incident: Incident): Case[] {
  const id = getCaseId(incident.id);
  return [`escalation/${id}`, id].flatMap((caseId) => getCase(ctx, caseId) ?? []);
}

/** Lifts an incident's punishment, voids its cases and puts back a nickname. `problem` says what is left as it was. */
export async function reverse(
  guild: GuildContext,
  incident: Incident,
  moderator: Member,
): Promise<{ wasPunished: boolean; problem?: string }> {
  const ctx = withServerLocale(guild);
  const { userId, name } = incident;
  hasConfirmedCase(ctx, getCaseId(incident.id));
  const cases = listCases(ctx, incident);
  if (cases.length === 0 && !name) return { wasPunished: false };
  const [hierarchy, target] = await Promise.all([fetchRoleHierarchyForRun(ctx), findUser(ctx, userId)]);
  if (target) assertOutranks(hierarchy, target, moderator, { botActs: false });
  const reason = ctx.t("False positive");
  if (name && target) await restoreName(ctx, target, name, reason);
  let problem: string | undefined;
  for (const entry of cases) {
    if ((await reverseCase(ctx, entry, { moderator, reason, hierarchy, isMistake: true })) !== "changed") continue;
    problem = ctx.t(
      "Automod's cases are voided, but anyone who has since left or been punished again, such as by raid mode, keeps their current punishment.",
    );
  }
  return { wasPunished: true, problem };
}
