import { day, type GuildContext, localMap, workQueue } from "edgewise";
import { isTransient } from "edgewise/errors";
import { scheduleInBackground } from "edgewise/jobs";
import { findHarshest, isHarsher } from "./actions.ts";
import type { Hit } from "./filters/index.ts";
import { recordHits, type Trigger } from "./incidents/record.ts";
import { isForeignInvite, peekForeignInvite } from "./invites.ts";

/** Hits that wait for their invites to be looked up. */
const parked = localMap<{ hit: Hit; trigger: Trigger }>("automod.unchecked-invites", { lifetime: day });

/** It is a queue so that a slow lookup holds up no other message, and a restart loses none. */
export const inviteChecks = workQueue({
  name: "automod.check-invites",
  retry: { attempts: 10, shouldRetry: isTransient, alertAfter: false, onGiveUp: (ctx, key) => parked.delete(ctx, key) },
  async work(ctx, key) {
    const { hit, trigger } = parked.get(ctx, key) ?? {};
    if (!hit || !trigger) return;
    for (const code of hit.inviteCodes ?? []) {
      if (!(await isForeignInvite(ctx, code))) continue;
      if (ctx.settings.isOn("automod")) recordHits(ctx, [hit], trigger);
      break;
    }
    parked.delete(ctx, key);
  },
});

/** Like `recordHits`, but an invite counts only once it is known not to lead to this server. */
export function recordVerifiedHits(ctx: GuildContext, hits: readonly Hit[], trigger: Trigger): void {
  const verified = hits.filter(({ inviteCodes }) => inviteCodes?.some((code) => peekForeignInvite(ctx, code)) ?? true);
  recordHits(ctx, verified, trigger);
  const hit = hits.find((each) => !verified.includes(each));
  if (!hit?.inviteCodes?.some((code) => peekForeignInvite(ctx, code) === undefined)) return;
  const covering = findHarshest(verified.filter(({ offenderIds }) => offenderIds.includes(trigger.user.id)));
  if (covering && !isHarsher(hit.action, covering.action)) return;
  const key = crypto.randomUUID();
  parked.set(ctx, key, { hit, trigger });
  scheduleInBackground(ctx, (ctx) => inviteChecks.add(ctx, [key]));
}
