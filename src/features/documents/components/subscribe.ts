import * as z from "zod";
import {
  assertGrantable,
  assertMayTakeRoles,
  assertSelfAssignable,
  button,
  fetchRoleHierarchy,
  mention,
  minute,
  roleExists,
  UserError,
  withRolesLock,
  withServerLocale,
} from "../../../framework/index.ts";
import { findDocument } from "../store.ts";

/** The button stores the document and not the role, so an old post gives only the role that admins offer today. */
export const subscribe = button({
  name: "documents.subscribe",
  state: z.object({ id: z.string() }),
  setsUp: true,
  private: true,
  cooldown: { name: "documents.subscribe", per: "user", uses: 6, window: minute },
  async run(ctx, { id }) {
    const { discord, guildId, user } = ctx;
    const roleId = (await findDocument(ctx, id))?.roleId;
    const standing = await fetchRoleHierarchy(ctx);
    if (!roleId || !roleExists(standing, roleId)) throw new UserError("That subscription is no longer offered.");

    const role = mention.role(roleId);
    const why = { reason: withServerLocale(ctx).t("Subscribe button of a scheduled document") };
    if (user.member.roles.includes(roleId)) {
      assertGrantable(standing, roleId);
      await discord.guilds.removeRoleFromMember(guildId, user.id, roleId, why);
      return ctx.t("Unsubscribed. You no longer have {role}.", { role });
    }
    assertSelfAssignable(standing, roleId);
    await withRolesLock(ctx, user.id, async () => {
      await assertMayTakeRoles(ctx, user.id);
      await discord.guilds.addRoleToMember(guildId, user.id, roleId, why);
    });
    return ctx.t("Subscribed. You now have {role}; press the button again to stop.", { role });
  },
});
