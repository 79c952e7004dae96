import { type GuildContext, job, reportFailure, sendMessage } from "edgewise";
import { postponeIfOnHold } from "edgewise/members";
import { buildGreeting, maxNamed } from "./greeting.ts";
import { computeNextPace } from "./pace.ts";
import { featureId, welcomeSettings } from "./settings.ts";
import { countWaiting, type Draft, draft, lastProblem, pace, recentlyWelcomed, waiting } from "./store.ts";

/** A larger group is probably a raid, and pinging it would only encourage it. */
const maxPinged = 10;
/** A group that would take more messages than this gets a single one, which names as many as fit. */
const maxMessagesAtOnce = 3;

export const postWelcomes = job({
  name: "welcome.post",
  async run(ctx) {
    const last = pace.get(ctx);
    const notBefore = last ? last.at + last.gap : 0;
    if (countWaiting(ctx) === 0) return undefined;
    if (Date.now() < notBefore) return new Date(notBefore);

    const unsent = draft.get(ctx);
    if (unsent) await sendDraft(ctx, unsent);
    postponeHeldMembers(ctx);
    for (const ids of splitIntoMessages(waiting.entries(ctx).map(([id]) => id)))
      await sendDraft(ctx, createDraft(ctx, ids));
    pace.set(ctx, computeNextPace(last, Date.now()));
    // Anyone who joined in the meantime has scheduled the job again.
    return undefined;
  },
});

/** The first members of a raid are queued before it is detected. */
function postponeHeldMembers(ctx: GuildContext): void {
  for (const [id] of waiting.entries(ctx)) {
    if (!postponeIfOnHold(ctx, featureId, id)) continue;
    waiting.delete(ctx, id);
    recentlyWelcomed.delete(ctx, id);
  }
}

function splitIntoMessages(ids: readonly string[]): (readonly string[])[] {
  const groups = Math.ceil(ids.length / maxNamed);
  if (groups > maxMessagesAtOnce) return [ids];
  return Array.from({ length: groups }, (_, index) => ids.slice(index * maxNamed, (index + 1) * maxNamed));
}

function createDraft(ctx: GuildContext, ids: readonly string[]): Draft {
  const next = { id: crypto.randomUUID(), newcomers: ids.flatMap((id) => waiting.get(ctx, id) ?? []) };
  draft.set(ctx, next);
  for (const id of ids) waiting.delete(ctx, id);
  return next;
}

async function sendDraft(ctx: GuildContext, { id, newcomers }: Draft): Promise<void> {
  const { channel, ping, ...wording } = ctx.settings.get(welcomeSettings);
  if (channel && newcomers.length > 0 && ctx.settings.isOn(featureId)) {
    const users = ping && newcomers.length <= maxPinged ? newcomers.map((newcomer) => newcomer.id) : [];
    const content = await buildGreeting(ctx, wording, newcomers);
    const title = ctx.t("Welcome, {names}!", { names: { list: newcomers.map(({ name }) => name) } });
    try {
      await sendMessage(ctx, channel, { content, ping: { users } }, { once: `welcome/${id}`, title });
    } catch (error) {
      lastProblem.set(ctx, reportFailure(ctx, error));
      throw error;
    }
  }
  if (lastProblem.get(ctx)) lastProblem.delete(ctx);
  draft.delete(ctx);
}
