import type { GuildContext } from "edgewise";
import { findRoleProblems } from "edgewise/members";
import { findSettingsProblems, listPermissionTips } from "edgewise/status";
import type { Finding } from "../status/index.ts";

/** More of each kind would crowd the other rows out of the embed. */
const maxRows = 5;

/** Warns in `/status` about unsafe roles and broken settings, and says what optional permissions would add. */
export async function buildSetupStatus(ctx: GuildContext): Promise<Finding[]> {
  const [roleProblems, settingsProblems, tips] = await Promise.all([
    findRoleProblems(ctx),
    findSettingsProblems(ctx),
    listPermissionTips(ctx),
  ]);
  return [
    ...toRows(ctx, ctx.t("Roles"), roleProblems),
    ...toRows(ctx, ctx.t("Settings in /config"), settingsProblems),
    ...tips.map((tip) => ({ label: ctx.t("Optional permission"), value: `⚪ ${tip}` })),
  ];
}

function toRows({ t }: GuildContext, label: string, problems: readonly string[]): Finding[] {
  const values = problems.slice(0, maxRows).map((problem) => `⚠️ ${problem}`);
  if (problems.length > maxRows) values.push(t("…and {count} more", { count: problems.length - maxRows }));
  return values.map((value) => ({ label, value, isTrouble: true }));
}
