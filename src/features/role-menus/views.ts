import { colors, type GuildContext, type Message, plainLine, type Role, row, withServerLocale } from "edgewise";
import { myRolesButton, roleButton, roleSelect } from "./components.ts";
import type { MenuDraft } from "./schema.ts";

const buttonsInRow = 5;

export function menuMessage(ctx: GuildContext, menu: MenuDraft, serverRoles: readonly Role[]): Message {
  const { t } = withServerLocale(ctx);
  const { id: menuId, title, text, look, mode } = menu;
  const roles = menu.roles.flatMap((id) => serverRoles.find((role) => role.id === id) ?? []);
  const embed = { title: plainLine(title), description: text ?? undefined, color: colors.neutral };
  const isPickOne = mode === "pick-one";
  if (look === "select") {
    const choices = roleSelect.view(
      ctx,
      { menuId },
      {
        placeholder: isPickOne ? t("Choose one role") : t("Choose roles to add"),
        options: roles.map(({ id, name }) => ({ value: id, label: name })),
        min_values: 0,
        max_values: isPickOne ? 1 : roles.length,
      },
    );
    const myRoles = myRolesButton.view(ctx, { menuId }, { label: t("My roles") });
    return { embeds: [embed], components: [row(choices), row(myRoles)] };
  }
  const buttons = roles.map(({ id, name }) => roleButton.view(ctx, { menuId, roleId: id }, { label: name }));
  const rows = Map.groupBy(buttons, (_button, index) => Math.floor(index / buttonsInRow));
  const footer = {
    text: isPickOne ? t("Choose one role. Click it again to remove it.") : t("Click a button to add or remove a role."),
  };
  return { embeds: [{ ...embed, footer }], components: [...rows.values()].map((group) => row(...group)) };
}
