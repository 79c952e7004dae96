import { type GuildContext, plainLine } from "edgewise";
import { type RoleUse, roleWarnings } from "edgewise/members";
import { isActive } from "./blocks/index.ts";
import type { Rule } from "./format.ts";
import { loadRules } from "./store.ts";

function listGrantedRoles(rule: Rule): string[] {
  return isActive(rule) ? rule.steps.flatMap(({ type, role }) => (type === "add_role" ? String(role) : [])) : [];
}

export async function listRoleUses(ctx: GuildContext): Promise<RoleUse[]> {
  return (await loadRules(ctx)).flatMap(({ rule }) => {
    const source = `${ctx.t("Automation rules")} → ${plainLine(rule.name)}`;
    return listGrantedRoles(rule).map((roleId): RoleUse => ({ roleId, access: "open", source }));
  });
}

/** Warns if newly saved rules give out a role that another feature reserves. */
export function warnAboutRoles(ctx: GuildContext, rules: readonly Rule[]): Promise<string[]> {
  return roleWarnings(ctx, rules.flatMap(listGrantedRoles));
}
