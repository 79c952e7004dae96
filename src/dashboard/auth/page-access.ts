import type { MemberContext } from "edgewise";
import { actInServer } from "edgewise/commands";
import { procedure } from "edgewise/http";
import { findMissingPermissions } from "edgewise/members";
import type { PageEntry } from "../page.ts";
import type { Admin } from "./access.ts";

export function canOpen(ctx: MemberContext, page: PageEntry): boolean {
  return findMissingPermissions(ctx.permissions, ["ManageGuild"]).length === 0 || page.openToStaff?.(ctx) === true;
}

/** Whether a member without Manage Server may open any page. That depends on the server's settings. */
export const hasStaffAccess = procedure<Admin, boolean>({
  name: "dashboard.staff-access",
  run(guild, visitor) {
    const ctx = actInServer(guild, visitor, visitor.user);
    return ctx.bot.features.some(({ dashboard }) => dashboard?.pages?.some((page) => canOpen(ctx, page)));
  },
});
