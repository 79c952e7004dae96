import type { GuildContext } from "edgewise";
import type { Job } from "edgewise/jobs";
import type { FilterId } from "../filters/index.ts";

export const nativeJobs: readonly Job[] = [];

/** Brings the Discord AutoMod rules that we manage in line with the settings, in the background. */
export function syncNativeRules(_ctx: GuildContext): void {}

/** The filter that one of our rules stands for, or `undefined` for anyone else's rule. */
export function findNativeFilter(_ctx: GuildContext, _ruleId: string): FilterId | undefined {
  return undefined;
}

/** Lines for `/automod status` and `/automod preset`: what Discord blocks for us, and any problem. */
export async function describeNativeRules(_ctx: GuildContext): Promise<string[]> {
  return [];
}
