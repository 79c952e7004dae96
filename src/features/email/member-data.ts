import { changeRoles, type MemberData, personalData, UserError, withServerLocale } from "edgewise";
import { isRestricted } from "edgewise/members";
import { challenges } from "./codes.ts";
import { replacedRoles } from "./components.ts";
import { verifications } from "./schema.ts";
import { findVerification } from "./store.ts";

export const memberData: MemberData = {
  records: {
    verification: personalData.inRows(verifications.userId),
    replacedRole: personalData.inStorage(replacedRoles),
    // The hash is left out, because it would let someone brute-force the code without access to the mailbox.
    codeExpiresAt: {
      read: (ctx, userId) => challenges.get(ctx, userId)?.expiresAt,
      erase: challenges.delete,
    },
  },
  warning: ({ t }) => t("You'll lose your verified role until you verify your email address again."),
  async beforeErase(ctx) {
    const { user } = ctx;
    const verification = await findVerification(ctx, user.id);
    if (!verification) return;
    // Lifting a restriction restores the verified role, so the address behind that role must stay claimed.
    if (await isRestricted(ctx, user)) {
      throw new UserError("This data can't be deleted while your roles are restricted. Ask a moderator for help.");
    }
    const remove = [verification.roleId, replacedRoles.get(ctx, user.id)].filter((id) => id !== undefined);
    await changeRoles(ctx, user.id, { remove }, { reason: withServerLocale(ctx).t("Member deleted their data") });
  },
};
