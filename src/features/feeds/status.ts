import type { GuildContext, StatusLine } from "edgewise";
import { feedHealth } from "./health.ts";
import { featureId } from "./settings.ts";
import { savedFeeds } from "./store.ts";

/** Has a row only while a feed is failing. It reads the cache, so that `/status` works while Postgres is down. */
export function feedStatus(ctx: GuildContext): (StatusLine & { isTrouble: true })[] {
  const failing = savedFeeds.peek(ctx)?.filter(({ id }) => feedHealth.get(ctx, id)?.trouble) ?? [];
  if (failing.length === 0 || !ctx.settings.isOn(featureId)) return [];
  const summary = ctx.t.plural(
    failing.length,
    "{count} feed isn't working. Use `/feed list` to see why.",
    "{count} feeds aren't working. Use `/feed list` to see why.",
  );
  return [{ label: ctx.t("Feeds"), value: `⚠️ ${summary}`, isTrouble: true }];
}
