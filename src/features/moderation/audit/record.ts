import { type GuildContext, type GuildEvent, workQueue } from "edgewise";
import { isTransient } from "edgewise/errors";
import { scheduleInBackground } from "edgewise/jobs";
import { fetchMember } from "edgewise/members";
import { findSuccessor, getCase } from "../cases/local.ts";
import { updateCase } from "../cases/store.ts";
import { recordCases } from "../record.ts";
import type { Case } from "../schema.ts";
import { toCaseDraft } from "./draft.ts";
import { logOutsideCase } from "./log.ts";

/** Looks up how long each of AutoMod's timeouts is, and then logs it. The keys are case IDs. */
export const autoModTimeouts = workQueue({
  name: "moderation.automod-timeouts",
  retry: { attempts: 5, shouldRetry: isTransient, alertAfter: false, onGiveUp: logById },
  async work(ctx, id) {
    const entry = getCase(ctx, id);
    const expiresAt = entry && (await fetchTimeoutEnd(ctx, entry));
    if (entry && expiresAt) updateCase(ctx, entry, { expiresAt });
    logById(ctx, id);
  },
});

/** It is synchronous, so the case is committed together with the record that the entry was handled. */
export function recordOutsideAction(ctx: GuildContext, event: GuildEvent<"auditLogEntry">): void {
  const draft = toCaseDraft(event, ctx.config.DISCORD_APPLICATION_ID);
  const [entry] = draft ? recordCases(ctx, [draft], { log: false }) : [];
  if (!entry) return;
  if (entry.action !== "timeout" || entry.expiresAt) logOutsideCase(ctx, entry);
  else scheduleInBackground(ctx, (ctx) => autoModTimeouts.add(ctx, [entry.id]));
}

/** Returns `undefined` if the member has left, or the timeout has been lifted or replaced since. */
async function fetchTimeoutEnd(ctx: GuildContext, entry: Case): Promise<Date | undefined> {
  const user = entry.userId === null ? undefined : await fetchMember(ctx, entry.userId);
  const end = new Date(user?.member.communication_disabled_until ?? 0);
  return end > entry.createdAt && !findSuccessor(ctx, entry) ? end : undefined;
}

function logById(ctx: GuildContext, id: string): void {
  const entry = getCase(ctx, id);
  if (entry) logOutsideCase(ctx, entry);
}
