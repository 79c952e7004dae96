import { changeRoles, type MemberContext, mention, type Role, UserError, withServerLocale } from "edgewise";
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
  let offered: Role[] = [];
  let held: string[] = [];
  const exists = (roleId: string): boolean => offered.some(({ id }) => id === roleId);
  const { added, removed } = await changeRoles(
    ctx,
    ctx.user.id,
    ({ member }, { server }) => {
      offered = menu.roles.flatMap((id) => server.roles.find((role) => role.id === id) ?? []);
      if (clicked.length > 0 && !clicked.some(exists))
        throw new UserError("That role no longer exists. Choose another one.");
      const existing = menu.roles.filter(exists);
      const wanted = select(
        menu,
        existing.filter((id) => member.roles.includes(id)),
      );
      held = existing.filter((id) => wanted.includes(id));
      return { add: held, remove: existing.filter((id) => !held.includes(id)) };
    },
    { reason: withServerLocale(ctx).t("Role menu: {title}", { title: menu.title }), by: "self" },
  );
  const changes = [
    ...(added.length > 0 ? [t("You now have {roles}.", { roles: { list: added.map(mention.role) } })] : []),
    ...(removed.length > 0 ? [t("You no longer have {roles}.", { roles: { list: removed.map(mention.role) } })] : []),
    ...(clicked.every(exists) ? [] : [t("I skipped a role that no longer exists.")]),
  ];
  return { menu, offered, held, changes };
}
