import { changeRoles, type MemberContext, mention, type Role, UserError, withServerLocale } from "edgewise";
import { checkRoleHierarchy } from "edgewise/members";
import type { Menu } from "./schema.ts";
import { getMenu } from "./store.ts";

/** A member's roles from one menu, after a selection. */
export interface SelectionResult {
  readonly menu: Menu;
  /** The menu's roles that still exist. */
  readonly offered: readonly Role[];
  readonly held: readonly string[];
  /** What changed, as one sentence each. */
  readonly changes: readonly string[];
}

/** Gives the member exactly those of the menu's roles that `select` returns. `clicked` are the roles that they chose. */
export async function applySelection(
  ctx: MemberContext,
  menuId: string,
  clicked: readonly string[],
  select: (menu: Menu, held: string[]) => readonly string[],
): Promise<SelectionResult> {
  const { t } = ctx;
  const menu = await getMenu(ctx, menuId);
  if (clicked.some((id) => !menu.roles.includes(id))) throw new UserError("This menu no longer offers that role.");
  const hierarchy = await checkRoleHierarchy(ctx, ({ server }) => {
    if (clicked.length > 0 && !server.roles.some(({ id }) => clicked.includes(id))) {
      throw new UserError("That role no longer exists. Choose another one.");
    }
  });
  const offered = menu.roles.flatMap((id) => hierarchy.server.roles.find((role) => role.id === id) ?? []);
  const existing = offered.map(({ id }) => id);
  let held: string[] = [];
  const { added, removed } = await changeRoles(
    ctx,
    ctx.user.id,
    ({ member }) => {
      const current = existing.filter((id) => member.roles.includes(id));
      const wanted = select(menu, current);
      held = existing.filter((id) => wanted.includes(id));
      return { add: held.filter((id) => !current.includes(id)), remove: current.filter((id) => !held.includes(id)) };
    },
    {
      reason: withServerLocale(ctx).t("Role menu: {title}", { title: menu.title }),
      by: "self",
      clickedBy: ctx.user,
      hierarchy,
    },
  );
  const changes = [
    ...(added.length > 0 ? [t("You now have {roles}.", { roles: { list: added.map(mention.role) } })] : []),
    ...(removed.length > 0 ? [t("You no longer have {roles}.", { roles: { list: removed.map(mention.role) } })] : []),
    ...(clicked.every((id) => existing.includes(id)) ? [] : [t("I skipped a role that no longer exists.")]),
  ];
  return { menu, offered, held, changes };
}
