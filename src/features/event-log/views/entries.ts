import { colors, createdAt, day, hour, minute } from "edgewise";
import { formatCaseNumber, listRecentCases } from "../../moderation/index.ts";
import type { LogEvent } from "../queue.ts";
import { buildChannelEntry, buildRoleEntry } from "./changes.ts";
import { type Entry, type EntryContext, formatCause } from "./format.ts";
import { buildDeletionEntry, buildEditEntry, buildPurgeEntry } from "./messages.ts";

const newAccountAge = 7 * day;
const maxCasesShown = 10;

/** Describes an event, or returns nothing if there is nothing to say about it. */
export function buildEntry(view: EntryContext, event: LogEvent): Entry | undefined {
  switch (event.kind) {
    case "deletions":
      return buildDeletionEntry(view, event);
    case "edits":
      return buildEditEntry(view, event);
    case "purges":
      return buildPurgeEntry(view, event);
    case "channels":
      return buildChannelEntry(view, event);
    case "roles":
      return buildRoleEntry(view, event);
    case "gap":
      return buildGapEntry(view, event);
    case "purgeCause":
      return undefined;
    default: {
      const { lines, ...entry } = buildMemberEntry(view, event);
      const cause = "cause" in event ? formatCause(view, event.cause?.reason) : [];
      const footer = view.ctx.t("User ID: {id}", { id: event.subject.id });
      return { ...entry, lines: [view.format.user(event.subject), ...lines, ...cause], footer };
    }
  }
}

function buildMemberEntry(
  view: EntryContext,
  event: LogEvent<"joins" | "leaves" | "memberRoles" | "nicknames" | "voice">,
): Entry {
  const {
    ctx: { t },
    format,
  } = view;
  const listRoles = (ids: readonly string[]): string => ids.map(format.role).join(", ");
  switch (event.kind) {
    case "joins":
      return buildJoinEntry(view, event);
    case "leaves": {
      const { roles, joinedAt } = event.subject;
      const titles = { kick: t("Member kicked"), ban: t("User banned"), none: t("Member left") };
      const lines = [
        ...(joinedAt ? [t("Joined: {time}", { time: format.time(joinedAt) })] : []),
        ...(roles ? [t("Roles: {roles}", { roles: listRoles(roles) || t("none") })] : []),
      ];
      return { title: titles[event.removal ?? "none"], color: colors.bad, lines };
    }
    case "memberRoles": {
      const lines = [
        ...(event.added.length > 0 ? [t("Added: {items}", { items: listRoles(event.added) })] : []),
        ...(event.removed.length > 0 ? [t("Removed: {items}", { items: listRoles(event.removed) })] : []),
      ];
      return { title: t("Member roles changed"), color: colors.neutral, lines };
    }
    case "nicknames": {
      const names = [event.before, event.after].map((name) => (name === null ? t("none") : format.name(name)));
      return { title: t("Nickname changed"), color: colors.neutral, lines: [names.join(" → ")] };
    }
    case "voice": {
      const { from, to } = event;
      const title = from && to ? t("Switched voice channels") : to ? t("Joined voice") : t("Left voice");
      return {
        title,
        color: colors.neutral,
        lines: [[from, to].flatMap((id) => (id ? format.channel(id) : [])).join(" → ")],
      };
    }
  }
}

function buildJoinEntry({ ctx, format }: EntryContext, { subject, at }: LogEvent<"joins">): Entry {
  const { t } = ctx;
  const age = Math.max(at - createdAt(subject.id), minute);
  const unit = [day, hour].find((each) => age >= each) ?? minute;
  const values = { age: t.duration(age - (age % unit)), time: format.time(createdAt(subject.id)) };
  const lines = [`${age < newAccountAge ? "⚠️ " : ""}${t("Account age: {age} (created {time})", values)}`];
  const cases = listRecentCases(ctx, { userId: subject.id, until: new Date(subject.joinedAt ?? at) });
  if (cases.length > 0) {
    const numbers = cases
      .slice(-maxCasesShown)
      .map((entry) => `#${formatCaseNumber(entry)}`)
      .join(", ");
    lines.push(
      `⚠️ ${t.plural(cases.length, "{count} earlier case: {numbers}", "{count} earlier cases: {numbers}", { numbers })}`,
    );
  }
  return { title: subject.bot ? t("Bot added") : t("Member joined"), color: colors.good, lines };
}

function buildGapEntry({ ctx: { t }, format }: EntryContext, { reason, since, at }: LogEvent<"gap">): Entry {
  const [start, end] = [format.time(since), format.time(at)];
  const interruption = since
    ? t("My live connection to Discord was interrupted at some point between {start} and {end}.", { start, end })
    : t("My live connection to Discord was interrupted at some point before {end}.", { end });
  const lines =
    reason === "overflow"
      ? [t("Too many events were waiting to be posted, so I skipped some after {start}.", { start })]
      : [
          interruption,
          t(
            "Messages, joins, leaves and voice activity from that time may be missing. I'll catch up on the rest from the audit log.",
          ),
        ];
  return { title: t("Gap in the log"), color: colors.caution, lines };
}
