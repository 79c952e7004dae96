import { features } from "../../src/features/index.ts";
import type { FieldValues, Guild, Reply } from "../../tools/sandbox/discord/index.ts";
import { fillInSettings } from "../../tools/testing/settings.ts";

/** The `configure` of `edgewise/testing` for the built-in features. It also works outside Vitest, as in benchmarks. */
export function configure(guild: Guild, sectionId: string, values: FieldValues): Promise<Reply> {
  return fillInSettings(features, guild, sectionId, values);
}
