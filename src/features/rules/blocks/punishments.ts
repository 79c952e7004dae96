import { clip, day, type Person, parseDuration, UserError } from "edgewise";
import { assertOutranks, fetchMember } from "edgewise/members";
import {
  formatCaseNumber,
  isProtected,
  type ModerationRequest,
  moderateAutomatically,
} from "../../moderation/index.ts";
import { input } from "../inputs.ts";
import type { Run } from "../run.ts";
import { action, type Plan, type Step } from "./block.ts";

const maxReasonLength = 400;
const reasonField = input.line("Reason", { template: true }).optional();

const secondsToDelete = { none: 0, "1h": 3600, "24h": 86_400, "7d": 604_800 };

type Punishment = Pick<ModerationRequest, "action" | "duration" | "reason" | "deleteMessageSeconds">;

/** Creates a moderation case in the author's name, so the author must outrank the member. */
async function planPunishment(run: Run, summary: string, { reason: template, ...request }: Punishment): Promise<Plan> {
  const { ctx, t, authority, event, state } = run;
  // The member may have changed or left since the event. Leaving doesn't get them out of a ban.
  const member = await fetchMember(ctx, event.user.id);
  if (!member && request.action !== "ban") return { summary: t("They're no longer in this server.") };
  const lastSeen: Person = member ?? event.user;
  if (lastSeen.id === authority.author.id) throw new UserError("A rule can't moderate its own author.");
  if (isProtected(ctx, lastSeen)) return { summary: t("They have a protected role, so they weren't punished.") };
  assertOutranks(authority.hierarchy, lastSeen, authority.author, { botActs: request.action !== "warn" });
  // During a raid, a member's second message can reach the front of the queue minutes after their first was punished.
  const timeoutEnd = Date.parse(member?.member.communication_disabled_until ?? "");
  if (request.action === "timeout" && timeoutEnd >= run.dueAt + (request.duration ?? 0)) {
    return { summary: t("They were already timed out for at least that long.") };
  }
  const reason = clip(template ? `${run.reason}: ${await run.fill(template, "text")}` : run.reason, maxReasonLength);
  return {
    summary,
    async perform() {
      const result = await moderateAutomatically(
        ctx,
        {
          ...request,
          id: `rule/${state.id}/${state.done.length}`,
          target: member ?? { ...event.user, member: undefined },
          moderator: authority.author,
          source: { kind: "rule", key: state.ruleId, name: state.rule.name },
          reason,
        },
        authority.hierarchy,
      );
      if ("skipped" in result) return result.skipped;
      return t("{summary} Logged as case #{number}.", { summary, number: formatCaseNumber(result.entry) });
    },
  };
}

export const punishmentActions: readonly Step[] = [
  action({
    type: "warn",
    effect: "punishment",
    label: "Warn",
    description: "Warns the member and creates a moderation case, which counts toward escalation",
    permissions: ["ModerateMembers"],
    botPermissions: [],
    fields: { reason: reasonField },
    plan: (run, { reason }) => planPunishment(run, run.t("Warn them."), { action: "warn", reason }),
  }),
  action({
    type: "timeout",
    effect: "punishment",
    label: "Time out",
    description: "Times out the member and creates a moderation case",
    permissions: ["ModerateMembers"],
    fields: { duration: input.duration("Duration", { max: 28 * day }), reason: reasonField },
    plan(run, values) {
      const duration = parseDuration(values.duration);
      const summary = run.t("Time them out for {time}.", { time: { duration } });
      return planPunishment(run, summary, { action: "timeout", duration, reason: values.reason });
    },
  }),
  action({
    type: "kick",
    effect: "punishment",
    label: "Kick",
    description: "Kicks the member and creates a moderation case",
    permissions: ["KickMembers"],
    fields: { reason: reasonField },
    plan: (run, values) => planPunishment(run, run.t("Kick them."), { action: "kick", reason: values.reason }),
  }),
  action({
    type: "ban",
    effect: "punishment",
    label: "Ban",
    description: "Bans the member and creates a moderation case. Without a duration, the ban is permanent",
    permissions: ["BanMembers"],
    fields: {
      duration: input.duration("Duration", { max: 365 * day }).optional(),
      delete_messages: input
        .choice("Also delete their recent messages", {
          none: "None",
          "1h": "Last hour",
          "24h": "Last 24 hours",
          "7d": "Last 7 days",
        })
        .default("none"),
      reason: reasonField,
    },
    plan(run, { reason, ...values }) {
      const duration = values.duration === undefined ? undefined : parseDuration(values.duration);
      const summary =
        duration === undefined ? run.t("Ban them permanently.") : run.t("Ban them for {time}.", { time: { duration } });
      const deleteMessageSeconds = secondsToDelete[values.delete_messages];
      return planPunishment(run, summary, { action: "ban", duration, reason, deleteMessageSeconds });
    },
  }),
];
