// Text fields have no picker for `#channel` or `:emoji:`, so users type names. Rules store Discord's markup instead,
// which survives a rename.

import { type GuildContext, UserError } from "edgewise";
import { serverMentions } from "edgewise/settings";
import type { BotContext } from "./blocks/index.ts";
import { findBlock } from "./blocks/index.ts";
import { type BlockPath, listBlocks, type Rule } from "./format.ts";
import type { Problem } from "./problems.ts";

/** Converts names to markup for storage. An ambiguous name is left unchanged and reported as a problem. */
export async function resolveMentions(
  ctx: GuildContext,
  draft: Rule,
  mentions = serverMentions(ctx),
): Promise<{ rule: Rule; problems: Problem[] }> {
  const problems: Problem[] = [];
  const rule = await mapTexts(ctx, draft, (text, path, field) =>
    mentions.resolve(text).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      problems.push({ path, field, message: ctx.t(error.message, error.values) });
      return text;
    }),
  );
  return { rule, problems };
}

/** Converts stored markup back to the current names, for editing. */
export function restoreMentions(ctx: GuildContext, rule: Rule): Promise<Rule> {
  return mapTexts(ctx, rule, serverMentions(ctx).restore);
}

async function mapTexts(
  ctx: BotContext,
  original: Rule,
  convert: (text: string, path: BlockPath, field: string) => Promise<string>,
): Promise<Rule> {
  const rule = structuredClone(original);
  for (const [path, instance] of listBlocks(rule)) {
    for (const { key, mentions } of findBlock(ctx, instance.type)?.inputs ?? []) {
      const value = instance[key];
      if (!mentions || value === undefined) continue;
      const map = async (item: unknown): Promise<unknown> =>
        typeof item === "string" ? convert(item, path, key) : item;
      instance[key] = await (Array.isArray(value) ? Promise.all(value.map(map)) : map(value));
    }
  }
  return rule;
}
