import { assertGrantable, roleExists } from "../guards/role-hierarchy.ts";
import type { SavedRole } from "../text/role-name.ts";
import type { Inspection } from "./control.ts";

/**
 * The `inspect` of a custom field that lists roles for the bot to assign. It checks that each one can be granted, but
 * lets a saved role that has since been deleted stay, so that it doesn't block other edits.
 */
export async function inspectRoleList(
  roles: readonly SavedRole[],
  { fetchHierarchy, actor, saved = [] }: Inspection<readonly SavedRole[]>,
): Promise<void> {
  for (const { roleId } of roles) {
    const hierarchy = await fetchHierarchy();
    const wasDeleted = saved.some((one) => one.roleId === roleId) && !roleExists(hierarchy, roleId);
    if (!wasDeleted) assertGrantable(hierarchy, roleId, actor);
  }
}
