import type { EventHandlers, GuildContext, Person } from "edgewise";
import { postponeIfOnHold } from "edgewise/members";
import { postWelcomes } from "./jobs.ts";
import { featureId, welcomeSettings } from "./settings.ts";
import { deferred, maxWelcomeDelay, recentlyWelcomed, toNewcomer, waiting } from "./store.ts";

export const events: EventHandlers = {
  // Whether to wait is decided when they join, so that changing the setting can't skip or repeat anyone's welcome.
  memberAdd(ctx, { user, at }) {
    if (user.bot) return undefined;
    const shouldWait = user.member.pending && ctx.settings.get(welcomeSettings).afterScreening;
    return shouldWait ? deferred.set(ctx, user.id, true) : queueWelcome(ctx, user, at);
  },
  memberAdmitted(ctx, { user, at }) {
    if (!deferred.get(ctx, user.id)) return undefined;
    deferred.delete(ctx, user.id);
    return queueWelcome(ctx, user, at);
  },
  memberReleased: (ctx, { user, at }) => queueWelcome(ctx, user, at),
  memberRemove(ctx, { user }) {
    if (waiting.get(ctx, user.id)) recentlyWelcomed.delete(ctx, user.id);
    waiting.delete(ctx, user.id);
    deferred.delete(ctx, user.id);
  },
};

function queueWelcome(ctx: GuildContext, user: Person, at: number): Promise<void> | undefined {
  const lifetime = at + maxWelcomeDelay - Date.now();
  if (lifetime <= 0 || recentlyWelcomed.get(ctx, user.id)) return undefined;
  if (postponeIfOnHold(ctx, featureId, user.id)) return undefined;
  recentlyWelcomed.set(ctx, user.id, true);
  waiting.set(ctx, user.id, toNewcomer(user), lifetime);
  return postWelcomes.schedule(ctx, {});
}
