import { button, type MemberContext, type Message, mention, minute, row, select, snowflake, update } from "edgewise";
import * as z from "zod";
import { applySelection, type SelectionResult } from "./selection.ts";

// With `setsUp`, a click on a leftover message says that the menu is gone, even after the last menu was removed.
const shared = {
  private: true,
  setsUp: true,
  cooldown: { name: "role-menus", per: "user", uses: 30, window: minute },
} as const;

export const menuState = z.object({ menuId: z.string() });

export const roleButton = button({
  name: "rolemenu.toggle",
  ...shared,
  state: menuState.extend({ roleId: snowflake }),
  async run(ctx, { menuId, roleId }) {
    const { changes } = await applySelection(ctx, menuId, [roleId], ({ mode }, held) => {
      if (held.includes(roleId)) return held.filter((id) => id !== roleId);
      return mode === "pick-one" ? [roleId] : [...held, roleId];
    });
    return changes.join("\n");
  },
});

/** Everyone sees the same dropdown with nothing selected, so it only adds roles and never removes unselected ones. */
export const roleSelect = select.string({
  name: "rolemenu.select",
  ...shared,
  state: menuState,
  async run(ctx, chosen, { menuId }) {
    const outcome = await applySelection(ctx, menuId, chosen, ({ mode }, held) =>
      mode === "pick-one" ? chosen.slice(0, 1) : [...held, ...chosen],
    );
    return myRolesMessage(ctx, outcome);
  },
});

export const myRolesButton = button({
  name: "rolemenu.mine",
  ...shared,
  state: menuState,
  run: async (ctx, { menuId }) => myRolesMessage(ctx, await applySelection(ctx, menuId, [], (_menu, held) => held)),
});

/** `shown` lists the roles that were preselected. Roles that the member has gained since then are not removed. */
export const myRolesSelect = select.string({
  name: "rolemenu.mine-select",
  ...shared,
  state: menuState.extend({ shown: z.array(snowflake) }),
  async run(ctx, chosen, { menuId, shown }) {
    const added = chosen.filter((id) => !shown.includes(id));
    const outcome = await applySelection(ctx, menuId, added, ({ mode }, held) => {
      if (mode === "pick-one" && added.length > 0) return added.slice(0, 1);
      return [...held.filter((id) => chosen.includes(id) || !shown.includes(id)), ...added];
    });
    return update(myRolesMessage(ctx, outcome));
  },
});

/** A private copy of the dropdown, with the member's own roles selected. */
function myRolesMessage(ctx: MemberContext, { menu, offered, held, changes }: SelectionResult): Message {
  const { t } = ctx;
  const summary =
    held.length > 0
      ? t("Your roles from this menu: {roles}. To remove one, deselect it below.", {
          roles: { list: held.map(mention.role) },
        })
      : t("You don't have any roles from this menu.");
  const content = [...changes, summary].join("\n");
  if (offered.length === 0) return { content, components: [] };
  const dropdown = myRolesSelect.view(
    ctx,
    { menuId: menu.id, shown: [...held] },
    {
      placeholder: t("Choose roles to add"),
      options: offered.map(({ id, name }) => ({ value: id, label: name, default: held.includes(id) })),
      min_values: 0,
      max_values: menu.mode === "pick-one" ? Math.max(1, held.length) : offered.length,
    },
  );
  return { content, components: [row(dropdown)] };
}
