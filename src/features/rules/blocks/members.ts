import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { changeRoles, hour, ignoreDiscordErrors, localMap, type Member, mention, UserError } from "edgewise";
import { assertAutoAssignable, assertGrantable, withRolesLock } from "edgewise/members";
import { channelTypes, input } from "../inputs.ts";
import type { Run } from "../run.ts";
import { expectRuleMove } from "../voice.ts";
import { action, type Step } from "./block.ts";
import { punishmentActions } from "./punishments.ts";

/** When the most recent role change became due, keyed by member and role. */
const roleChanges = localMap<number>("rules.role-changes", { lifetime: hour });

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
  ...punishmentActions,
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
