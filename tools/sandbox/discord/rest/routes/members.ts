import * as z from "zod";
import { id, text } from "../../rules/parse.ts";
import { invalid, refuse } from "../../world/errors.ts";
import type { Member, MemberChanges } from "../../world/member.ts";
import type { Role } from "../../world/role.ts";
import type { Call } from "../call.ts";
import { page, pageQuery } from "../paging.ts";
import { type Route, route } from "../route.ts";

const MAX_TIMEOUT = 28 * 24 * 60 * 60_000;
const EDITS = { limit: 10, seconds: 10 };

const edit = z.object({
  nick: text(0, 32).nullish(),
  roles: z.array(id).max(250).nullish(),
  communication_disabled_until: z.iso.datetime({ offset: true }).nullish(),
  channel_id: id.nullish(),
  mute: z.boolean().nullish(),
  deaf: z.boolean().nullish(),
});

type Edit = z.output<typeof edit>;

function assignable(call: Call, role: Role): Role {
  call.need("ManageRoles");
  call.needAbove(role);
  if (role === call.guild.everyone) refuse("invalidRole");
  return role.managed ? refuse("missingPermissions") : role;
}

function checkedChanges(call: Call, member: Member, given: Edit): MemberChanges {
  const changes: MemberChanges = {};
  if (given.nick !== undefined) {
    call.need("ManageNicknames");
    call.needAbove(member);
    changes.nick = given.nick || null;
  }
  if (given.roles) {
    call.need("ManageRoles");
    changes.roles = new Set(given.roles.map((roleId) => call.guild.roleById(roleId) ?? refuse("unknownRole")));
    for (const role of changes.roles.symmetricDifference(member.roles)) assignable(call, role);
  }
  const until = given.communication_disabled_until;
  if (until !== undefined) {
    if (until && Date.parse(until) > call.world.now() + MAX_TIMEOUT) {
      invalid("communication_disabled_until", "Invalid communication disabled timestamp");
    }
    call.need("ModerateMembers");
    call.needAbove(member);
    if (member.can("Administrator")) refuse("missingPermissions");
    changes.timeoutUntil = until ? new Date(until) : null;
  }
  return changes;
}

function changeVoice(call: Call, member: Member, { channel_id, mute, deaf }: Edit): void {
  const flags = { ...(typeof mute === "boolean" && { mute }), ...(typeof deaf === "boolean" && { deaf }) };
  if (channel_id === undefined && Object.keys(flags).length === 0) return;
  if (channel_id !== undefined) call.need("MoveMembers");
  if ("mute" in flags) call.need("MuteMembers");
  if ("deaf" in flags) call.need("DeafenMembers");
  const current = member.voiceChannel ?? refuse("notInVoice");
  const target =
    call.guild.channels.find(({ id, isVoice }) => isVoice && id === (channel_id ?? current.id)) ??
    refuse("unknownChannel");
  if (channel_id && !call.guild.bot.can("Connect", target)) refuse("missingPermissions");
  if (channel_id === null) member.leaveVoice();
  else member.joinVoice(target, flags);
}

export const memberRoutes: Route[] = [
  route(
    "GET /guilds/:guild/members",
    (call) => {
      if (!call.world.application.hasMembersIntent) refuse("missingAccess");
      const { after = "0", limit } = pageQuery(call, { max: 1000, fallback: 1 });
      return call.guild.membersAfter(after, limit);
    },
    EDITS,
  ),

  route(
    "GET /guilds/:guild/members/search",
    (call) => {
      const start = call.query(z.object({ query: text(1, 100) })).query.toLowerCase();
      const found = call.guild.members.filter(({ name, nick, user }) =>
        [name, nick, user.displayName].some((known) => known?.toLowerCase().startsWith(start)),
      );
      return page(call, found, { max: 1000, fallback: 1 });
    },
    EDITS,
  ),

  route("GET /guilds/:guild/members/:user", ({ member }) => member, { limit: 5, seconds: 1 }),

  route("PATCH /guilds/:guild/members/@me", (call) => {
    const { nick } = call.body(edit.pick({ nick: true }));
    call.need("ChangeNickname");
    if (nick !== undefined) call.actions.editMember(call.guild.bot, { nick: nick || null });
    return call.guild.bot;
  }),

  route(
    "PATCH /guilds/:guild/members/:user",
    (call) => {
      const given = call.body(edit);
      const { member } = call;
      const changes = checkedChanges(call, member, given);
      changeVoice(call, member, given);
      if (Object.keys(changes).length > 0) call.actions.editMember(member, changes);
      return member;
    },
    EDITS,
  ),

  route(
    "DELETE /guilds/:guild/members/:user",
    (call) => {
      call.need("KickMembers");
      call.needAbove(call.member);
      call.guild.kick(call.member, call.cause);
    },
    { limit: 5, seconds: 1 },
  ),

  route(
    "PUT /guilds/:guild/members/:user/roles/:role",
    (call) => {
      call.actions.addRole(call.member, assignable(call, call.role));
    },
    EDITS,
  ),

  route(
    "DELETE /guilds/:guild/members/:user/roles/:role",
    (call) => {
      call.actions.removeRole(call.member, assignable(call, call.role));
    },
    EDITS,
  ),
];
