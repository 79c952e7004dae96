import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  changeRoles,
  clip,
  day,
  hour,
  ignoreDiscordErrors,
  localMap,
  type Member,
  mention,
  parseDuration,
  UserError,
} from "edgewise";
import { assertAutoAssignable, assertGrantable, assertOutranks, fetchMember, withRolesLock } from "edgewise/members";
import { type ModerationRequest, moderateAutomatically } from "../../moderation/index.ts";
import { channelTypes, input } from "../inputs.ts";
import type { Run } from "../run.ts";
import { expectRuleMove } from "../voice.ts";
import { action, type Plan, type Step } from "./block.ts";

const maxReasonLength = 400;
const reasonField = input.line("Reason", { template: true }).optional();

/** When the most recent role change became due, keyed by member and role. */
const roleChanges = localMap<number>("rules.role-changes", { lifetime: hour });

/** Creates a moderation case in the author's name, so the author must outrank the member. */
async function planPunishment(
  run: Run,
  summary: string,
  { reason: template, ...request }: Pick<ModerationRequest, "action" | "duration" | "reason">,
): Promise<Plan> {
  const { ctx, t, authority } = run;
  // The member may have changed or left since the event.
  const target = await fetchMember(ctx, run.event.user.id);
  if (!target) return { summary: t("They're no longer in this server.") };
  if (target.id === authority.author.id) throw new UserError("A rule can't moderate its own author.");
  assertOutranks(authority.hierarchy, target, authority.author);
  // During a raid, a member's second message can reach the front of the queue minutes after their first was punished.
  const timeoutEnd = Date.parse(target.member.communication_disabled_until ?? "");
  if (request.duration !== undefined && timeoutEnd >= run.dueAt + request.duration) {
    return { summary: t("They were already timed out for at least that long.") };
  }
  const reason = clip(template ? `${run.reason}: ${await run.fill(template, "text")}` : run.reason, maxReasonLength);
  return {
    summary,
    async perform() {
      const result = await moderateAutomatically(ctx, { ...request, target, moderator: authority.author, reason });
      if ("skipped" in result) return result.skipped;
      return t("{summary} Logged as case #{number}.", { summary, number: result.entry.number });
    },
  };
}

/**
 * Runs can finish out of order, for example when someone quickly adds and removes a reaction. The latest event wins.
 */
function ifLatestChange(run: Run, roleId: string, change: () => Promise<void>): Promise<string | undefined> {
  const { ctx, t, event, dueAt } = run;
  const key = `${event.user.id}/${roleId}`;
  return withRolesLock(ctx, event.user.id, async () => {
    if ((roleChanges.get(ctx, key) ?? 0) > dueAt)
      return t("That role was skipped because a more recent event already changed it.");
    await change();
    roleChanges.set(ctx, key, dueAt);
    return undefined;
  });
}

async function addRole({ ctx, event, state, authority: { hierarchy }, reason }: Run, roleId: string): Promise<void> {
  let hadRole = false;
  const decide = ({ member }: Member): { add: string[] } => {
    hadRole = member.roles.includes(roleId);
    return { add: [roleId] };
  };
  const { status, added } = await changeRoles(ctx, event.user.id, decide, { reason, hierarchy });
  if (status === "gone") throw new UserError("That user isn't in this server.");
  if (status === "pending") throw new UserError("They haven't accepted the server's rules yet.");
  if (status === "restricted") throw new UserError("Their roles are restricted, so no role was added.");
  // `changeRoles` skips a deleted role. The step must fail instead, or a later step could remove the role it replaces.
  if (!hadRole && added.length === 0) throw new UserError("That role no longer exists. Choose another one.");
  state.givenRoles = [...(state.givenRoles ?? []), roleId];
}

async function removeRole({ ctx, event, authority: { hierarchy }, reason }: Run, roleId: string): Promise<void> {
  await changeRoles(ctx, event.user.id, { remove: [roleId] }, { reason, hierarchy });
}

export const memberActions: readonly Step[] = [
  action({
    type: "add_role",
    effect: "membership",
    label: "Add role",
    description: "Gives the member a role",
    permissions: ["ManageRoles"],
    fields: { role: input.role("Role") },
    check: ({ hierarchy, author }, { role }) => assertAutoAssignable(hierarchy, role, author),
    plan: (run, { role }) => ({
      summary: run.t("Give them {role}.", { role: mention.role(role) }),
      perform: () => ifLatestChange(run, role, () => addRole(run, role)),
    }),
  }),
  action({
    type: "remove_role",
    effect: "membership",
    label: "Remove role",
    description: "Removes a role from the member",
    permissions: ["ManageRoles"],
    fields: { role: input.role("Role") },
    check: ({ hierarchy, author }, { role }) => assertGrantable(hierarchy, role, author),
    plan: (run, { role }) => ({
      summary: run.t("Remove {role} from them.", { role: mention.role(role) }),
      perform: () => ifLatestChange(run, role, () => removeRole(run, role)),
    }),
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
    type: "move_member",
    effect: "membership",
    label: "Move member",
    description: "Moves the member to a voice channel if they're connected to one",
    triggers: ["message", "reaction", "reaction_remove", "command", "voice_join", "voice_move"],
    permissions: ["MoveMembers"],
    fields: { channel: input.channel("Destination", channelTypes.voice) },
    check: (authority, { channel }) => authority.assertPermissions(["MoveMembers", "Connect"], channel),
    plan: ({ ctx, t, event: { user }, reason }, { channel }) => ({
      summary: t("Move them to {channel}.", { channel: mention.channel(channel) }),
      async perform() {
        expectRuleMove(ctx, user.id, channel);
        const move = ctx.discord.guilds.editMember(ctx.guildId, user.id, { channel_id: channel }, { reason });
        const moved = await ignoreDiscordErrors(move, Code.TargetUserIsNotConnectedToVoice);
        return moved ? undefined : t("They weren't moved because they aren't in a voice channel.");
      },
    }),
  }),
];
