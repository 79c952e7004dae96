import { displayName, type EventHandlers, type GuildContext, type GuildEvent } from "../../framework/index.ts";
import { postWelcomes } from "./jobs.ts";
import { welcomeSettings } from "./settings.ts";
import { maxWelcomeDelay, recentlyWelcomed, waiting } from "./store.ts";

export const events: EventHandlers = {
  memberAdd: (ctx, event) => !waitsForScreening(ctx) && !event.user.bot && queueWelcome(ctx, event),
  memberAdmitted: (ctx, event) => waitsForScreening(ctx) && queueWelcome(ctx, event),
  memberRemove(ctx, { user }) {
    if (waiting.get(ctx, user.id)) recentlyWelcomed.delete(ctx, user.id);
    waiting.delete(ctx, user.id);
  },
};

function waitsForScreening({ settings }: GuildContext): boolean {
  return settings.get(welcomeSettings).afterScreening;
}

function queueWelcome(
  ctx: GuildContext,
  { user, at }: GuildEvent<"memberAdd" | "memberAdmitted">,
): Promise<void> | undefined {
  const lifetime = at + maxWelcomeDelay - Date.now();
  if (lifetime <= 0 || recentlyWelcomed.get(ctx, user.id)) return undefined;
  recentlyWelcomed.set(ctx, user.id, true);
  waiting.set(ctx, user.id, { id: user.id, name: displayName(user) }, lifetime);
  return postWelcomes.schedule(ctx, {});
}
