import type { MemberContext } from "edgewise";
import { findMissingPermissions } from "edgewise/members";
import type { PageEntry } from "../page.ts";

export function canOpen(ctx: MemberContext, page: PageEntry): boolean {
  return findMissingPermissions(ctx.permissions, ["ManageGuild"]).length === 0 || page.openToStaff?.(ctx) === true;
}
