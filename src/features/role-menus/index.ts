import { type Feature, personalData, plainLine, postingPermissions } from "edgewise";
import { editMenu, menuForm, removeMenu, roleMenuCommand } from "./commands.ts";
import { myRolesButton, myRolesSelect, roleButton, roleSelect } from "./components.ts";
import * as schema from "./schema.ts";
import { menuTable } from "./schema.ts";
import { menus } from "./store.ts";

const { channelId, messageId, text, roles, look, mode, updatedBy } = menuTable;

/** Let members pick their own roles with buttons or a dropdown. */
export const roleMenus: Feature = {
  id: "role-menus",
  title: "Role menus",
  description: "Let members pick their own roles with buttons or a dropdown",
  schema,
  setUpBy: menus,
  botPermissions: [...postingPermissions, "ManageRoles", "SendMessagesInThreads"],
  commands: [roleMenuCommand],
  components: [roleButton, roleSelect, myRolesButton, myRolesSelect, menuForm, editMenu, removeMenu],
  memberData: {
    records: {
      menusChanged: personalData.inRows(updatedBy, {
        omit: [channelId, messageId, text, roles, look, mode],
        unlink: true,
      }),
    },
  },
  roles: async (ctx) =>
    (await menus.get(ctx)).flatMap((menu) => {
      const source = `${ctx.t("Role menus")} → ${plainLine(menu.title)}`;
      return menu.roles.map((roleId) => ({ roleId, access: "open", source }));
    }),
};
