import { type GuildContext, plainLine, type RoleUse, roleWarnings } from "../../framework/index.ts";
import { isLive } from "./book.ts";
import type { Rule } from "./format.ts";
import { savedRules } from "./store.ts";

function rolesGivenBy(rule: Rule): string[] {
  return isLive(rule) ? rule.steps.flatMap(({ type, role }) => (type === "add_role" ? String(role) : [])) : [];
}

export async function listRoleUses(ctx: GuildContext): Promise<RoleUse[]> {
  return (await savedRules(ctx)).flatMap(({ rule }) => {
    const source = `${ctx.t("Rules")} → ${plainLine(rule.name)}`;
    return rolesGivenBy(rule).map((roleId): RoleUse => ({ roleId, access: "open", source }));
  });
}

/** Warns if newly saved rules give out a role that another feature reserves. */
export function warnAboutRoles(ctx: GuildContext, rules: readonly Rule[]): Promise<string[]> {
  return roleWarnings(ctx, rules.flatMap(rolesGivenBy));
}
