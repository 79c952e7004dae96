import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  button,
  command,
  editMessage,
  field,
  form,
  ignoreDiscordErrors,
  type MemberContext,
  type Message,
  mention,
  plainLine,
  postingPermissions,
  row,
  savedOption,
  sendMessage,
  tryOrLog,
  UserError,
  update,
} from "edgewise";
import {
  assertBotHasPermissions,
  assertSelfAssignable,
  refreshRoleHierarchy,
  roleExists,
  roleWarnings,
} from "edgewise/members";
import { withThreadReopened } from "edgewise/messages";
import * as z from "zod";
import { menuState } from "./components.ts";
import type { Menu, MenuDraft } from "./schema.ts";
import { getMenu, menus } from "./store.ts";
import { menuMessage } from "./views.ts";

const maxMenus = 50;

const staff = { permissions: ["ManageRoles"], private: true, setsUp: true } as const;

const fields = z.object({
  title: field.text("Title", { max: 100, placeholder: "Pick your roles" }),
  text: field.paragraph("Text", { max: 2000, hint: "Shown above the choices", mentions: true }).optional(),
  roles: field.roles("Roles", { hint: "Up to 25 roles. Roles with staff permissions aren't allowed" }),
  look: field.choice("Show as", { buttons: "Buttons", select: "Dropdown" }).default("buttons"),
  mode: field.choice("Roles per member", { toggle: "Any number", "pick-one": "Only one" }).default("toggle"),
});

export const menuForm = form({
  name: "rolemenu.save",
  ...staff,
  state: menuState.partial(),
  layout: { title: "Role menu", fields },
  saved: (ctx, { menuId }) => menus.peek(ctx)?.find(({ id }) => id === menuId),
  async run(ctx, values, { menuId }) {
    const hierarchy = await refreshRoleHierarchy(ctx);
    const existing = menuId === undefined ? undefined : await getMenu(ctx, menuId);
    const roles = values.roles.filter((id) => roleExists(hierarchy, id));
    if (roles.length === 0) throw new UserError("That role no longer exists. Choose another one.");
    for (const roleId of roles) assertSelfAssignable(hierarchy, roleId, ctx.user);
    const draft = { ...values, id: menuId ?? crypto.randomUUID().slice(0, 8), text: values.text ?? null, roles };
    const message = menuMessage(ctx, draft, hierarchy.server.roles);
    const outcome = existing
      ? await updateMenu(ctx, { ...existing, ...draft }, message)
      : await createMenu(ctx, draft, message);
    return [outcome, ...(await roleWarnings(ctx, roles)).map((warning) => `⚠️ ${warning}`)].join("\n");
  },
});

async function createMenu(ctx: MemberContext, draft: MenuDraft, message: Message): Promise<string> {
  await assertRoomForMenu(ctx);
  await postMenu(ctx, draft, message);
  return ctx.t("Posted. To edit or remove it, run `/rolemenu` and choose its title in the `menu` option.");
}

async function updateMenu(ctx: MemberContext, menu: Menu, message: Message): Promise<string> {
  const { channelId, messageId } = menu;
  const editing = withThreadReopened(ctx.discord, channelId, () => editMessage(ctx, channelId, messageId, message));
  if (await ignoreDiscordErrors(editing, Code.UnknownMessage, Code.UnknownChannel)) {
    await menus.save(ctx, menu, { updatedBy: ctx.user.id });
    return ctx.t("Saved: {link}", { link: buildMenuUrl(ctx, menu) });
  }
  assertBotHasPermissions(ctx.botPermissions, ["ViewChannel", ...postingPermissions], ctx.channel);
  await postMenu(ctx, menu, message);
  return ctx.t("Saved. The menu's message had been deleted, so I posted it again in this channel.");
}

/** Posts the menu in the current channel and saves it. If saving fails, the message is deleted again. */
async function postMenu(ctx: MemberContext, draft: MenuDraft, message: Message): Promise<void> {
  const posted = await sendMessage(ctx, ctx.channel.id, message);
  const menu = { ...draft, channelId: ctx.channel.id, messageId: posted.id };
  try {
    await menus.save(ctx, menu, { updatedBy: ctx.user.id });
  } catch (error) {
    await deleteMessage(ctx, menu);
    throw error;
  }
}

export const roleMenuCommand = command({
  name: "rolemenu",
  description: "Post a menu in this channel that lets members pick their own roles",
  synonyms: ["reactionroles", "reactionrole", "rr", "selfroles"],
  ...staff,
  options: {
    menu: savedOption("An existing menu to edit or remove", {
      list: menus.get,
      unknown: () => new UserError("I couldn't find that menu. To create a new one, leave the `menu` option empty."),
    }).optional(),
  },
  async run(ctx, { menu }) {
    if (!menu) {
      await assertRoomForMenu(ctx);
      return menuForm.open(ctx, {});
    }
    const state = { menuId: menu.id };
    const edit = editMenu.view(ctx, state, { label: ctx.t("Edit"), style: "primary" });
    const remove = removeMenu.view(ctx, state, { label: ctx.t("Remove"), style: "danger" });
    const content = ctx.t("**{title}** offers these roles: {roles}. View the menu: {link}", {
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
  async run(ctx, state) {
    const menu = await getMenu(ctx, state.menuId);
    return menuForm.open(ctx, state, { ...menu, text: menu.text ?? undefined });
  },
});

export const removeMenu = button({
  name: "rolemenu.remove",
  ...staff,
  state: menuState,
  async run(ctx, { menuId }) {
    const menu = await getMenu(ctx, menuId);
    await menus.remove(ctx, menuId);
    if (await deleteMessage(ctx, menu)) return update(ctx.t("Menu removed. Members keep the roles they already have."));
    return update(
      ctx.t("The menu has been disabled, but I couldn't delete its message: {link}", { link: buildMenuUrl(ctx, menu) }),
    );
  },
});

async function assertRoomForMenu(ctx: MemberContext): Promise<void> {
  assertBotHasPermissions(ctx.botPermissions, ["ViewChannel", ...postingPermissions], ctx.channel);
  if ((await menus.get(ctx)).length < maxMenus) return;
  throw new UserError("A server can have up to {maxMenus} role menus. Remove one with `/rolemenu menu:` first.", {
    maxMenus,
  });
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
