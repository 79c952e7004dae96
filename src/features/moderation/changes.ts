import {
  findUser,
  type GuildContext,
  type MemberContext,
  type Person,
  timestamp,
  UserError,
  withServerLocale,
} from "edgewise";
import { assertCanUseCommand } from "edgewise/commands";
import { assertOutranks, cacheName, fetchRoleHierarchy, type RoleHierarchy } from "edgewise/members";
import { fetchBanReason, getTimeoutEnd, maxTimeoutDuration, setTimeoutEnd } from "./actions.ts";
import { getCase } from "./cases/local.ts";
import { findCase } from "./cases/pull.ts";
import { toCaseText, updateCase } from "./cases/store.ts";
import { updateLogPosts } from "./follow-ups.ts";
import { formatCaseNumber } from "./format.ts";
import { watchTempbans } from "./jobs.ts";
import { withDrasticLimit } from "./policy/limit.ts";
import { assertNotProtected } from "./policy/protection.ts";
import { getBanStatus, getRecordedStatus, getTimeoutStatus, type PunishmentStatus } from "./punishment.ts";
import { voidCase } from "./record.ts";
import { type Case, isUserCase, type UserCase } from "./schema.ts";
import { withUserLock } from "./user-lock.ts";

// The changes that a moderator can make to a case, with their checks.

export const maxReasonLength = 1000;
export const maxNoteLength = 500;
const maxNotes = 50;

export interface CaseEdit {
  readonly reason?: string;
  /** In milliseconds from the start of the case, or `Infinity` for a permanent ban. */
  readonly duration?: number;
}

export interface ChangeResult {
  readonly entry: Case;
  /** What happened, in sentences for the moderator. */
  readonly summary: readonly string[];
}

/** Like `findCase`, but it throws a `UserError` if there is no such case. */
export async function requireCase(ctx: GuildContext, number: number): Promise<Case> {
  const entry = await findCase(ctx, number);
  if (entry) return entry;
  throw new UserError("There's no case #{number} in this server. Use `/cases` to list a user's cases.", {
    number: String(number),
  });
}

/** Changes a case's reason or duration, along with its log post and its running punishment. */
export async function editCase(ctx: MemberContext, known: Case, { reason, duration }: CaseEdit): Promise<ChangeResult> {
  if (reason === undefined && duration === undefined)
    throw new UserError("Enter a new reason, a new duration, or both.");
  assertCanUseCommand(ctx, known.action);
  return withUserLock(ctx, known.userId ?? "", async () => {
    const subject = await checkRank(ctx, known, { botActs: duration !== undefined });
    const current = getCase(ctx, known.id) ?? known;
    assertNotVoided(current);
    const timing = duration === undefined ? {} : await changeDuration(ctx, current, duration, subject);
    const text = reason === undefined ? {} : { reason: toCaseText(reason) };
    const entry = updateCase(ctx, current, { ...timing, ...text, editedAt: new Date(), editedBy: ctx.user.id });
    cacheName(ctx, ctx.user);
    updateLogPosts(ctx, [entry]);
    if (duration !== undefined && entry.action === "ban" && entry.userId) watchTempbans(ctx, [entry.userId]);
    const updated = ctx.t("Updated case #{number}.", { number: formatCaseNumber(entry) });
    return { entry, summary: duration === undefined ? [updated] : [updated, describeNewEnd(ctx, entry)] };
  });
}

/** Voids a case, so that it no longer counts. A running punishment continues, and the summary says so. */
export async function deleteCase(ctx: MemberContext, known: Case, reason?: string): Promise<ChangeResult> {
  assertCanUseCommand(ctx, known.action);
  await checkRank(ctx, known, { botActs: false });
  assertNotVoided(getCase(ctx, known.id) ?? known);
  const entry = voidCase(ctx, known, { by: ctx.user.id, reason });
  cacheName(ctx, ctx.user);
  const voided = ctx.t("Case #{number} is now void, and no longer counts toward anyone's history.", {
    number: formatCaseNumber(entry),
  });
  return { entry, summary: [voided, ...describeWhatContinues(ctx, entry)] };
}

/** Adds a note that only staff can read. */
export function addNote(ctx: MemberContext, known: Case, text: string): Case {
  const entry = getCase(ctx, known.id) ?? known;
  if (entry.userId === ctx.user.id)
    throw new UserError("You can't change a case about yourself. Ask another moderator.");
  if (entry.notes.length >= maxNotes) throw new UserError("A case can have up to {max} notes.", { max: maxNotes });
  cacheName(ctx, ctx.user);
  const note = { authorId: ctx.user.id, text: toCaseText(text) ?? "", at: Date.now() };
  return updateCase(ctx, entry, { notes: [...entry.notes, note] });
}

interface Subject {
  readonly hierarchy: RoleHierarchy;
  readonly target: Person;
}

/** Changing a case takes the same rank as creating it would today. Returns nothing for a case about a channel. */
async function checkRank(ctx: MemberContext, entry: Case, options: { botActs: boolean }): Promise<Subject | undefined> {
  const { userId, userName } = entry;
  if (userId === null) return undefined;
  const isOwnCase = userId === ctx.user.id;
  const [hierarchy, found] = await Promise.all([fetchRoleHierarchy(ctx), findUser(ctx, userId)]);
  const target = found ?? { id: userId, username: userName ?? "" };
  // Nobody outranks the owner, so nobody else could ever correct a case from before they took over.
  if (isOwnCase && userId === hierarchy.server.owner_id) return { hierarchy, target };
  if (isOwnCase) throw new UserError("You can't change a case about yourself. Ask another moderator.");
  assertOutranks(hierarchy, target, ctx.user, options);
  return { hierarchy, target };
}

function assertNotVoided(entry: Case): void {
  if (entry.voidedAt)
    throw new UserError("Case #{number} has already been voided.", { number: formatCaseNumber(entry) });
}

/** Applies the new duration on Discord, and returns the changes to the case. */
async function changeDuration(
  ctx: MemberContext,
  entry: Case,
  duration: number,
  subject: Subject | undefined,
): Promise<Partial<Case>> {
  if (!isUserCase(entry) || !subject || (entry.action !== "ban" && entry.action !== "timeout")) {
    throw new UserError(
      "Only the duration of a ban or timeout can be edited. To change a lock or slowmode, run its command again.",
    );
  }
  assertRunning(getRecordedStatus(ctx, entry), entry);
  const expiresAt = Number.isFinite(duration) ? new Date(entry.createdAt.getTime() + duration) : null;
  if ((expiresAt?.getTime() ?? Infinity) > (entry.expiresAt?.getTime() ?? Infinity))
    assertNotProtected(ctx, subject.target);
  if (entry.action === "timeout") {
    if (duration > maxTimeoutDuration) throw new UserError("A timeout can't be permanent or last more than 28 days.");
    await changeTimeoutEnd(ctx, entry, { ...entry, expiresAt }, subject.target);
    return { expiresAt };
  }
  // Shortening a ban can amount to an unban, so it counts toward the same limit.
  return withDrasticLimit(ctx, { server: subject.hierarchy.server, userId: ctx.user.id }, async () => {
    const banReason = await fetchBanReason(ctx, entry.userId);
    assertRunning(getBanStatus(entry, banReason), entry);
    assertRunning(getRecordedStatus(ctx, getCase(ctx, entry.id) ?? entry), entry);
    return { expiresAt, banReason, state: expiresAt ? "active" : "closed", alerted: false };
  });
}

async function changeTimeoutEnd(ctx: MemberContext, before: UserCase, after: UserCase, target: Person): Promise<void> {
  if (!target.member) throw new UserError("That user isn't in this server.");
  // An earlier attempt may have reached Discord without being confirmed.
  if (getTimeoutStatus(after, target) === "running") return;
  assertRunning(getTimeoutStatus(before, target), before);
  const endsAt = getTimeoutEnd(after);
  const reason = withServerLocale(ctx).t("Case #{number} edited by {name}", {
    number: formatCaseNumber(before),
    name: ctx.user.username,
  });
  await setTimeoutEnd(ctx, before.userId, endsAt > Date.now() ? endsAt : null, reason);
}

function assertRunning(status: PunishmentStatus, entry: Case): void {
  const values = { number: formatCaseNumber(entry) };
  if (status === "ended") {
    throw new UserError(
      "The punishment in case #{number} has already ended, so its duration can't be changed.",
      values,
    );
  }
  if (status === "changed") {
    throw new UserError(
      "The punishment in case #{number} has been replaced or lifted, so its duration can't be changed. Use `/cases` to find the latest case.",
      values,
    );
  }
}

function describeNewEnd({ t }: MemberContext, { action, expiresAt }: Case): string {
  if (!expiresAt) return t("The ban is now permanent.");
  if (expiresAt.getTime() <= Date.now()) return t("That much time has already passed, so the punishment ends now.");
  const values = { end: timestamp(expiresAt, "f") };
  return action === "ban" ? t("The ban now ends on {end}.", values) : t("The timeout now ends on {end}.", values);
}

function describeWhatContinues(ctx: MemberContext, entry: Case): string[] {
  const { t } = ctx;
  if (entry.action === "lock" || entry.action === "slowmode") {
    return [t("This doesn't change any channel. Use `/unlock` or `/slowmode` for that.")];
  }
  if (getRecordedStatus(ctx, entry) !== "running") return [];
  if (!entry.expiresAt) return [t("**They're still banned.** Use `/unban` to lift the ban.")];
  const values = { end: timestamp(entry.expiresAt, "f") };
  return entry.action === "ban"
    ? [t("**They're still banned** until {end}. Use `/unban` to lift the ban now.", values)]
    : [t("**They're still timed out** until {end}. Use `/untimeout` to remove the timeout now.", values)];
}
