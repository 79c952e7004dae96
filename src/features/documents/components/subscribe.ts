import { button, changeRoles, mention, minute, UserError, withServerLocale } from "edgewise";
import { checkRoleHierarchy, roleExists } from "edgewise/members";
import * as z from "zod";
import { savedDocuments } from "../store.ts";

/** The button stores the document and not the role, so an old post gives only the role that admins offer today. */
export const subscribe = button({
  name: "documents.subscribe",
  state: z.object({ id: z.string() }),
  setsUp: true,
  private: true,
  cooldown: { name: "documents.subscribe", per: "user", uses: 6, window: minute },
  async run(ctx, { id }) {
    const roleId = (await savedDocuments.find(ctx, id))?.roleId;
    const unavailable = new UserError("That subscription is no longer available.");
    if (!roleId) throw unavailable;
    const hierarchy = await checkRoleHierarchy(ctx, (each) => {
      if (!roleExists(each, roleId)) throw unavailable;
    });

    const isSubscribed = ctx.user.member.roles.includes(roleId);
    const reason = withServerLocale(ctx).t("Used the Subscribe button on a scheduled document");
    const change = isSubscribed ? { remove: [roleId] } : { add: [roleId] };
    await changeRoles(ctx, ctx.user.id, change, { reason, by: "self", clickedBy: ctx.user, hierarchy });
    const role = mention.role(roleId);
    return isSubscribed
      ? ctx.t("Unsubscribed. You no longer have {role}.", { role })
      : ctx.t("Subscribed. You now have {role}. Click the button again to unsubscribe.", { role });
  },
});
