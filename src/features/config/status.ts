import { findRoleProblems, type GuildContext } from "../../framework/index.ts";
import type { Finding } from "../status/index.ts";

/** More would crowd the other rows out of the embed. */
const maxRows = 5;

/** Warns in `/status` about staff roles that would be assigned automatically, and roles that bypass a requirement. */
export async function buildRoleStatus(ctx: GuildContext): Promise<Finding[]> {
  const problems = await findRoleProblems(ctx);
  const values = problems.slice(0, maxRows).map((problem) => `⚠️ ${problem}`);
  if (problems.length > maxRows) values.push(ctx.t("…and {count} more", { count: problems.length - maxRows }));
  return values.map((value) => ({ label: ctx.t("Roles"), value, isTrouble: true }));
}
