import * as z from "zod";
import { bitfield, id, int, text, withoutNulls } from "../../rules/parse.ts";
import { refuse } from "../../world/errors.ts";
import { hasAll } from "../../world/permissions.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";

const color = int(0, 0xffffff);

const fields = z.preprocess(
  withoutNulls,
  z
    .object({
      name: text(1, 100),
      permissions: bitfield.transform(BigInt),
      color,
      colors: z.object({ primary_color: color }),
      hoist: z.boolean(),
      mentionable: z.boolean(),
    })
    .partial()
    .transform(({ colors, ...rest }) => (colors ? { ...rest, color: colors.primary_color } : rest)),
);

/** The bot may grant or take away only the permissions that it holds. */
function assertCanChangePermissions(call: Call, permissions: bigint): void {
  if (!hasAll(call.guild.bot.permissions(), permissions)) refuse("missingPermissions");
}

export const roleRoutes: Route[] = [
  route("GET /guilds/:guild/roles", ({ guild }) => guild.roles),
  route("GET /guilds/:guild/roles/:role", ({ role }) => role),

  route("POST /guilds/:guild/roles", (call) => {
    const { guild } = call;
    const { name = "new role", permissions = guild.everyone.permissions, ...rest } = call.body(fields);
    call.need("ManageRoles");
    assertCanChangePermissions(call, permissions);
    if (guild.roles.length >= 250) refuse("tooManyRoles");
    return call.actions.createRole(name, { ...rest, permissions });
  }),

  route("PATCH /guilds/:guild/roles", (call) => {
    const { guild } = call;
    const moves = call
      .body(z.array(z.object({ id, position: z.int().min(1) })))
      .map(({ id, position }) => ({ role: guild.roleById(id) ?? refuse("unknownRole"), position }))
      .filter(({ role, position }) => role.position !== position);
    call.need("ManageRoles");
    for (const { role, position } of moves) {
      if (role === guild.everyone) refuse("invalidRole");
      if (Math.max(role.position, position) >= guild.bot.rank) refuse("missingPermissions");
    }
    for (const { role, position } of moves) role.moveTo(position);
    return guild.roles;
  }),

  route("PATCH /guilds/:guild/roles/:role", (call) => {
    const changes = call.body(fields);
    const { role } = call;
    call.need("ManageRoles");
    call.needAbove(role);
    assertCanChangePermissions(call, (changes.permissions ?? role.permissions) ^ role.permissions);
    call.actions.editRole(role, changes);
    return role;
  }),

  route("DELETE /guilds/:guild/roles/:role", (call) => {
    const { role } = call;
    call.need("ManageRoles");
    call.needAbove(role);
    if (role.managed || role === call.guild.everyone) refuse("invalidRole");
    call.actions.deleteRole(role);
  }),
];
