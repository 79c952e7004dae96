import {
  assertGrantable,
  assertMayTakeRoles,
  assertSelfAssignable,
  fetchRoleHierarchy,
  type MemberContext,
  mention,
  type Role,
  UserError,
  withRolesLock,
  withServerLocale,
} from "../../framework/index.ts";
import type { Menu } from "./schema.ts";
import { getMenu } from "./store.ts";

/** Where a member stands with a menu after a change. */
export interface SelectionResult {
  readonly menu: Menu;
  /** The menu's roles that still exist. */
  readonly offered: readonly Role[];
  readonly held: readonly string[];
  /** What changed, one sentence each. */
  readonly changes: readonly string[];
}

/**
 * Leaves the member with just those of the menu's roles that `select` returns. `named` are the roles that they clicked.
 * Everything is checked before anything changes.
 */
export function applySelection(
  ctx: MemberContext,
  menuId: string,
  named: readonly string[],
  select: (menu: Menu, held: string[]) => readonly string[],
): Promise<SelectionResult> {
  const { t, guildId, user } = ctx;
  return withRolesLock(ctx, user.id, async () => {
    const menu = await getMenu(ctx, menuId);
    if (named.some((id) => !menu.roles.includes(id))) throw new UserError("This menu no longer offers that role.");
    // The roles that came with the click are stale if an earlier click was still at work.
    const [member, standing] = await Promise.all([assertMayTakeRoles(ctx, user.id), fetchRoleHierarchy(ctx)]);
    const offered = menu.roles.flatMap((id) => standing.server.roles.find((role) => role.id === id) ?? []);
    const existing = offered.map(({ id }) => id);
    if (named.length > 0 && !named.some((id) => existing.includes(id))) {
      throw new UserError("That role no longer exists. Choose another.");
    }
    const before = existing.filter((id) => member.roles.includes(id));
    const wanted = select(menu, before);
    const held = existing.filter((id) => wanted.includes(id));
    const give = held.filter((id) => !before.includes(id));
    const take = before.filter((id) => !held.includes(id));
    for (const id of give) assertSelfAssignable(standing, id);
    for (const id of take) assertGrantable(standing, id);

    const audit = { reason: withServerLocale(ctx).t("Role menu: {title}", { title: menu.title }) };
    // Taken first, so that a failure never leaves someone with two roles of a pick-one menu.
    for (const id of take) await ctx.discord.guilds.removeRoleFromMember(guildId, user.id, id, audit);
    for (const id of give) await ctx.discord.guilds.addRoleToMember(guildId, user.id, id, audit);
    const changes = [
      ...(give.length > 0 ? [t("You now have {roles}.", { roles: { list: give.map(mention.role) } })] : []),
      ...(take.length > 0 ? [t("You no longer have {roles}.", { roles: { list: take.map(mention.role) } })] : []),
      ...(named.some((id) => !existing.includes(id)) ? [t("I skipped a role that no longer exists.")] : []),
    ];
    return { menu, offered, held, changes };
  });
}
