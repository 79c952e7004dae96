import { isDeepStrictEqual } from "node:util";
import type pg from "pg";
import type { Bot } from "../../../src/framework/services/bot.ts";
import { OperatorError } from "../../operator-error.ts";
import type { Variables } from "../dev-vars.ts";
import { readSections, type Sections, writeSections } from "../settings/store.ts";

export interface Merged {
  /** The names that were set to the old bot's value. */
  readonly set: string[];
  /** The names for which Edgewise's own, different value was kept. */
  readonly kept: string[];
}

function merge<T>(
  ours: Record<string, T>,
  theirs: Record<string, T>,
  overwrite = false,
): Merged & { values: Record<string, T> } {
  const differing = Object.entries(theirs).filter(
    ([key, value]) => value !== undefined && !isDeepStrictEqual(ours[key], value),
  );
  const taken = differing.filter(([key]) => overwrite || ours[key] === undefined);
  const set = taken.map(([key]) => key);
  const kept = differing.map(([key]) => key).filter((key) => !set.includes(key));
  return { set, kept, values: { ...ours, ...Object.fromEntries(taken) } };
}

/** These identify the Discord application, and are only valid together with its public key. */
const IDENTITY = ["DISCORD_TOKEN", "DISCORD_APPLICATION_ID"];

export function mergeVariables(
  ours: Variables,
  theirs: Variables,
  overwrite?: boolean,
): Merged & { values: Variables } {
  const hasIdentity = IDENTITY.some((name) => ours[name]);
  const wanted = Object.entries(theirs).filter(([name]) => !hasIdentity || !IDENTITY.includes(name));
  return merge(ours, Object.fromEntries(wanted), overwrite);
}

/** Validates each merged section against its schema, and saves them. Call it in a transaction. */
export async function mergeSettings(
  bot: Bot,
  client: pg.ClientBase,
  guildId: string,
  theirs: Sections,
  { overwrite, dryRun }: { overwrite?: boolean; dryRun?: boolean } = {},
): Promise<Merged> {
  const ours = await readSections(client, guildId);
  const changes: Sections = {};
  const merged: Merged = { set: [], kept: [] };
  for (const [id, given] of Object.entries(theirs)) {
    const { values, set, kept } = merge(ours[id] ?? {}, given, overwrite);
    const [issue] = bot.sections.get(id)?.section.schema.safeParse(values).error?.issues ?? [];
    if (issue) {
      throw new OperatorError(
        `The old bot's values would make ${[id, ...issue.path].join(".")} invalid in server ${guildId}: ` +
          `${issue.message}`,
        "Fix it in the old bot, or reset that section with /config. Nothing was changed.",
      );
    }
    changes[id] = values;
    merged.set.push(...set.map((key) => `${id}.${key}`));
    merged.kept.push(...kept.map((key) => `${id}.${key}`));
  }
  if (!dryRun) await writeSections(bot, client, guildId, changes);
  return merged;
}
