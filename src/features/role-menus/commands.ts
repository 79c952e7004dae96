import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  assertBotHasPermissions,
  assertSelfAssignable,
  button,
  command,
  editMessage,
  fetchRoleHierarchy,
  field,
  form,
  ignoreDiscordErrors,
  type MemberContext,
  mention,
  plainLine,
  postingPermissions,
  type Role,
  roleExists,
  roleWarnings,
  row,
  savedOption,
  sendMessage,
  tryOrLog,
  UserError,
  update,
  withThreadReopened,
} from "../../framework/index.ts";
import { getMenu, listMenus, type Menu, maxMenus, replaceMenu } from "./store.ts";
import { menuMessage } from "./views.ts";

const staff = { permissions: ["ManageRoles"], private: true, setsUp: true } as const;
const menuState = z.object({ menuId: z.string() });

const fields = z.object({
  title: field.text("Title", { max: 100, placeholder: "Pick your roles" }),
  text: field.paragraph("Text", { max: 2000, hint: "Shown above the choices", mentions: true }).optional(),
  roles: field.roles("Roles", { hint: "Up to 25, none with a moderator's powers" }),
  look: field.choice("Show as", { buttons: "Buttons", select: "A select menu" }).default("buttons"),
  mode: field.choice("Members may have", { toggle: "Any number", "pick-one": "Only one" }).default("toggle"),
});

export const menuForm = form({
  name: "rolemenu.save",
  ...staff,
  state: menuState.partial(),
  layout: { title: "Role menu", fields },
  saved: (ctx, { menuId }) => listMenus(ctx).find(({ id }) => id === menuId),
  async run(ctx, values, { menuId }) {
    const standing = await fetchRoleHierarchy(ctx);
    const earlier = menuId === undefined ? undefined : getMenu(ctx, menuId);
    const roles = values.roles.filter((id) => roleExists(standing, id));
    if (roles.length === 0) throw new UserError("That role no longer exists. Choose another.");
    for (const roleId of roles) assertSelfAssignable(standing, roleId, ctx.user);
    const contents = { ...values, roles };
    const outcome = earlier
      ? await updateMenu(ctx, { ...earlier, ...contents }, standing.server.roles)
      : await createMenu(ctx, contents, standing.server.roles);
    return [outcome, ...(await roleWarnings(ctx, roles)).map((warning) => `⚠️ ${warning}`)].join("\n");
  },
});

type MenuContents = z.output<typeof fields>;

async function createMenu(ctx: MemberContext, contents: MenuContents, serverRoles: readonly Role[]): Promise<string> {
  assertRoomForMenu(ctx);
  await postMenu(ctx, { ...contents, id: crypto.randomUUID().slice(0, 8) }, serverRoles);
  return ctx.t("Posted. To change or remove it, run `/rolemenu` with its title as `menu`.");
}

async function updateMenu(ctx: MemberContext, menu: Menu, serverRoles: readonly Role[]): Promise<string> {
  const message = menuMessage(ctx, menu, serverRoles);
  const editing = withThreadReopened(ctx.discord, menu.channelId, () =>
    editMessage(ctx, menu.channelId, menu.messageId, message),
  );
  if (
    await ignoreDiscordErrors(
      editing.then(() => true),
      Code.UnknownMessage,
      Code.UnknownChannel,
    )
  ) {
    await replaceMenu(ctx, menu.id, menu);
    return ctx.t("Saved: {link}", { link: buildMenuUrl(ctx, menu) });
  }
  assertBotHasPermissions(ctx.botPermissions, ["ViewChannel", ...postingPermissions], ctx.channel);
  await postMenu(ctx, menu, serverRoles);
  return ctx.t("Saved. The menu's message had been deleted, so I posted it again in this channel.");
}

/** Posts it in the current channel and saves it, or does neither. */
async function postMenu(
  ctx: MemberContext,
  contents: MenuContents & Pick<Menu, "id">,
  serverRoles: readonly Role[],
): Promise<void> {
  const draft = { ...contents, channelId: ctx.channel.id };
  const posted = await sendMessage(ctx, draft.channelId, menuMessage(ctx, draft, serverRoles));
  const menu = { ...draft, messageId: posted.id };
  try {
    await replaceMenu(ctx, menu.id, menu);
  } catch (error) {
    await deleteMessage(ctx, menu);
    throw error;
  }
}

export const roleMenuCommand = command({
  name: "rolemenu",
  description: "Post a menu here from which members choose their own roles",
  ...staff,
  options: {
    menu: savedOption("A menu to change or remove instead", {
      list: async (ctx) => listMenus(ctx),
      unknown: () => new UserError("I have no such menu. Leave `menu` out to post one."),
    }).optional(),
  },
  run(ctx, { menu }) {
    if (!menu) {
      assertRoomForMenu(ctx);
      return menuForm.open(ctx, {});
    }
    const state = { menuId: menu.id };
    const edit = editMenu.view(ctx, state, { label: ctx.t("Edit"), style: "primary" });
    const remove = removeMenu.view(ctx, state, { label: ctx.t("Remove"), style: "danger" });
    const content = ctx.t("**{title}** offers {roles}: {link}", {
      title: plainLine(menu.title),
      roles: { list: menu.roles.map(mention.role) },
      link: buildMenuUrl(ctx, menu),
    });
    return { content, components: [row(edit, remove)] };
  },
});

export const editMenu = button({
  name: "rolemenu.edit",
  ...staff,
  state: menuState,
  run: (ctx, state) => menuForm.open(ctx, state, getMenu(ctx, state.menuId)),
});

export const removeMenu = button({
  name: "rolemenu.remove",
  ...staff,
  state: menuState,
  async run(ctx, { menuId }) {
    const menu = getMenu(ctx, menuId);
    await replaceMenu(ctx, menuId, undefined);
    if (await deleteMessage(ctx, menu)) return update(ctx.t("Removed. Members keep the roles that they have."));
    return update(
      ctx.t("It no longer works, but I couldn't delete its message: {link}", { link: buildMenuUrl(ctx, menu) }),
    );
  },
});

function assertRoomForMenu(ctx: MemberContext): void {
  assertBotHasPermissions(ctx.botPermissions, ["ViewChannel", ...postingPermissions], ctx.channel);
  if (listMenus(ctx).length < maxMenus) return;
  throw new UserError("A server can have {maxMenus} menus. Remove one with `/rolemenu menu:` first.", { maxMenus });
}

function deleteMessage(ctx: MemberContext, { channelId, messageId }: Menu): Promise<boolean> {
  const deleting = withThreadReopened(ctx.discord, channelId, () =>
    ctx.discord.channels.deleteMessage(channelId, messageId),
  );
  return tryOrLog(ctx, ignoreDiscordErrors(deleting, Code.UnknownMessage, Code.UnknownChannel));
}

function buildMenuUrl({ guildId }: MemberContext, { channelId, messageId }: Menu): string {
  return `https://discord.com/channels/${guildId}/${channelId}/${messageId}`;
}
