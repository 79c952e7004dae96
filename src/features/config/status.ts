import type { GuildContext } from "edgewise";
import { findRoleProblems } from "edgewise/members";
import { findSettingsProblems } from "edgewise/status";
import type { Finding } from "../status/index.ts";

/** More of each kind would crowd the other rows out of the embed. */
const maxRows = 5;

/** Warns in `/status` about roles that are unsafe to give out, and about settings that no longer work. */
export async function buildSetupStatus(ctx: GuildContext): Promise<Finding[]> {
  const [roleProblems, settingsProblems] = await Promise.all([findRoleProblems(ctx), findSettingsProblems(ctx)]);
  return [...toRows(ctx, ctx.t("Roles"), roleProblems), ...toRows(ctx, ctx.t("Settings in /config"), settingsProblems)];
}

function toRows({ t }: GuildContext, label: string, problems: readonly string[]): Finding[] {
  const values = problems.slice(0, maxRows).map((problem) => `⚠️ ${problem}`);
  if (problems.length > maxRows) values.push(t("…and {count} more", { count: problems.length - maxRows }));
  return values.map((value) => ({ label, value, isTrouble: true }));
}
