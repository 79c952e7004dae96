import { type Feature, plainLine, postingPermissions } from "../../framework/index.ts";
import { editMenu, menuForm, removeMenu, roleMenuCommand } from "./commands.ts";
import { myRolesButton, myRolesSelect, roleButton, roleSelect } from "./components.ts";
import { listMenus } from "./store.ts";

export const roleMenus: Feature = {
  id: "role-menus",
  title: "Role menus",
  description: "Buttons or a select from which members choose their own roles",
  isSetUp: (ctx) => listMenus(ctx).length > 0,
  botPermissions: [...postingPermissions, "ManageRoles", "SendMessagesInThreads"],
  commands: [roleMenuCommand],
  components: [roleButton, roleSelect, myRolesButton, myRolesSelect, menuForm, editMenu, removeMenu],
  roles: (ctx) =>
    listMenus(ctx).flatMap(({ title, roles }) => {
      const source = `${ctx.t("Role menus")} → ${plainLine(title)}`;
      return roles.map((roleId) => ({ roleId, access: "open", source }));
    }),
};
