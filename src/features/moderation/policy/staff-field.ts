import { ApplicationCommandType, TextInputStyle } from "discord-api-types/v10";
import {
  clip,
  field,
  type GuildContext,
  mention,
  type Person,
  plainLine,
  type Role,
  snowflake,
  UserError,
} from "edgewise";
import type { Route } from "edgewise/commands";
import { coversCommand, getStaffCommandName } from "edgewise/commands";
import {
  assertActorHasPermissions,
  computePermissions,
  findEasierSource,
  findHighestRole,
  findMissingPermissions,
  isAbove,
  listStaffRoleIds,
  parseSavedRole,
  type RoleHierarchy,
} from "edgewise/members";
import * as z from "zod";

/** `name` is what the admin entered. The role may have been renamed since. */
const staffRole = z.object({ roleId: snowflake, name: z.string().optional(), commands: z.array(z.string()).min(1) });
export type StaffRole = z.output<typeof staffRole>;

export const staffField = field.custom(z.array(staffRole).max(15, "You can add up to 15 staff roles."), {
  label: "Staff roles",
  hint: "One per line: a role, a colon and its commands. Staff use them as /mod warn, /mod timeout and so on",
  placeholder: "Helper: warn, timeout, cases",
  style: TextInputStyle.Paragraph,
  length: { max: 4000 },
  async parse(text, { ctx, fetchHierarchy, saved = [] }) {
    const { server } = await fetchHierarchy();
    const byRole = new Map<string, StaffRole>();
    for (const line of text.split("\n").filter((each) => each.trim() !== "")) {
      const entry = parseLine(ctx, line.trim(), server.roles, saved);
      const commands = new Set([...(byRole.get(entry.roleId)?.commands ?? []), ...entry.commands]);
      byRole.set(entry.roleId, { ...entry, commands: [...commands] });
    }
    return [...byRole.values()];
  },
  format: (roles) => roles.map(({ roleId, name, commands }) => `${name ?? roleId}: ${commands.join(", ")}`).join("\n"),
  show: (roles) => roles.map(({ roleId, commands }) => `${mention.role(roleId)} → ${commands.join(", ")}`).join("; "),
  roles: { access: "staff", ids: (roles) => roles.map(({ roleId }) => roleId) },
  async inspect(roles, { ctx, fetchHierarchy, actor, saved }) {
    for (const entry of roles) {
      const before = saved?.find(({ roleId }) => roleId === entry.roleId);
      const added = listGrantedRoutes(ctx, entry).filter((route) => !listGrantedRoutes(ctx, before).includes(route));
      // With neither, this is a health check of settings that are already in force.
      if ((!saved && !actor) || added.length === 0) continue;
      const hierarchy = await fetchHierarchy();
      assertCanEmpowerRole(hierarchy, entry.roleId, actor);
      const needed = added.flatMap(({ guards }) => guards.flatMap(({ permissions = [] }) => permissions));
      // Every staff role can read cases in the dashboard, which otherwise takes Timeout Members.
      assertActorHasPermissions(hierarchy, actor, [...new Set([...needed, "ModerateMembers" as const])]);
      await assertNotHandedOut(ctx, entry.roleId);
    }
  },
});

/** The moderation commands that a role can be granted. Those that change settings stay with the server's managers. */
export function listGrantableRoutes({ bot }: Pick<GuildContext, "bot">): Route[] {
  return [...bot.commands.values()].filter(
    ({ feature, command }) =>
      feature.id === "moderation" && command.type === ApplicationCommandType.ChatInput && command.name !== "setlog",
  );
}

export function listGrantedRoutes(ctx: Pick<GuildContext, "bot">, role: StaffRole | undefined): Route[] {
  return listGrantableRoutes(ctx).filter(({ name }) => role?.commands.some((one) => coversCommand(one, name)));
}

/** Throws unless the actor may make this role a staff or protected role. As in Discord, it must be below their own. */
export function assertCanEmpowerRole({ server }: RoleHierarchy, roleId: string, actor: Person | undefined): void {
  if (roleId === server.id) throw new UserError("Everyone already has that role. Choose another one.");
  const role = server.roles.find(({ id }) => id === roleId);
  if (!role) throw new UserError("That role no longer exists. Choose another one.");
  if (!actor?.member || isAbove(findHighestRole(server, actor), role)) return;
  const permissions = computePermissions(server, { id: actor.id, member: actor.member });
  if (findMissingPermissions(permissions, ["Administrator"]).length === 0) return;
  throw new UserError("{role} isn't below your highest role, so you can't add it. Ask someone with a higher role.", {
    role: mention.role(roleId),
  });
}

/** Tells admins where staff find their commands, and about the one step that a bot can't take for them. */
export async function describeStaffCommand(ctx: GuildContext): Promise<string | undefined> {
  const name = listStaffRoleIds(ctx).length > 0 && (await getStaffCommandName(ctx));
  if (!name) return undefined;
  return ctx.t(
    "Staff find their commands under `/{name}`, because Discord hides the originals from them. Everyone can see `/{name}`, but only staff can use it. To show them the originals too, or to hide `/{name}` from others, go to Server Settings → Integrations.",
    { name },
  );
}

async function assertNotHandedOut(ctx: GuildContext, roleId: string): Promise<void> {
  const source = await findEasierSource(ctx, roleId, "staff");
  if (source === undefined) return;
  throw new UserError(
    "Members can get {role} through **{source}**, so it can't be a staff role. Remove it there first, or choose another role.",
    { role: mention.role(roleId), source },
  );
}

function parseLine(ctx: GuildContext, line: string, roles: readonly Role[], saved: readonly StaffRole[]): StaffRole {
  // A role's name may contain a colon, and a command's can't.
  const [, role, commands] = /^(.+)(?::|=>?|->|→)([^:=→]+)$/.exec(line) ?? /^([^/]+) (\/.+)$/.exec(line) ?? [];
  if (!role || !commands || !/\p{L}/u.test(commands)) {
    throw new UserError(
      "I couldn't understand “{line}”. Enter a role, a colon and its commands, such as “Helper: warn, timeout”.",
      { line: plainLine(clip(line, 80)) },
    );
  }
  return { ...parseSavedRole(role.trim(), roles, saved), commands: parseCommands(ctx, commands) };
}

/** Accepts commas, spaces, slashes and "and" between the names, which may be in the admin's language. */
function parseCommands(ctx: GuildContext, text: string): string[] {
  const routes = listGrantableRoutes(ctx);
  const topLevel = [...new Set(routes.map(({ groups, command }) => (groups[0] ?? command).name))];
  const known = [...topLevel, ...routes.map(({ name }) => name)];
  const find = (typed: string): string | undefined =>
    known.find((name) => name === typed) ?? known.find((name) => ctx.t.command(name) === `/${typed}`);

  const words =
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}_-]+/gu)
      ?.filter((word) => word !== "and") ?? [];
  if (words.join() === "all") return topLevel;
  const names: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const subcommand = find(`${word} ${words[0]}`);
    if (subcommand) words.shift();
    const name = subcommand ?? find(word);
    if (!name) {
      throw new UserError("“{name}” isn't a command that staff roles can be given. Choose from {names}.", {
        name: plainLine(clip(word, 40)),
        names: topLevel.join(", "),
      });
    }
    names.push(name);
  }
  return names;
}
