import type { GuildContext, StatusLine } from "../../framework/index.ts";
import { isActive } from "./compile.ts";
import { getThrottlingStatus } from "./jobs/alert.ts";
import { loadRules } from "./store.ts";

export async function getStatusLines(ctx: GuildContext): Promise<StatusLine[]> {
  const all = await loadRules(ctx);
  const counts = { live: all.filter(({ rule }) => isActive(rule)).length, all: all.length };
  if (all.length === 0) return [];
  return [
    { label: ctx.t("Automation rules"), value: ctx.t("{live} of {all} active", counts) },
    ...getThrottlingStatus(ctx),
  ];
}
