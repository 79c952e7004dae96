import { withoutQueryCount } from "../platform/database/client.ts";
import type { GuildContext } from "./context.ts";

/** Runs before any handler, so that the handler can read settings, counters and persisted values synchronously. */
export async function loadGuild({ settings, counters }: GuildContext): Promise<void> {
  await withoutQueryCount(() => Promise.all([settings.load(), counters.load()]));
}
