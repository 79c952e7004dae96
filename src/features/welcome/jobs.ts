import * as z from "zod";
import {
  type GuildContext,
  hour,
  job,
  localMap,
  localValue,
  reportFailure,
  sendMessage,
} from "../../framework/index.ts";
import { buildGreeting, maxNamed, type Newcomer } from "./greeting.ts";
import { computeNextPace, type Pace } from "./pace.ts";
import { featureId, welcomeSettings } from "./settings.ts";

/** A welcome any later than this would be odd. */
export const maxWelcomeDelay = hour;
/** In a larger crowd, a ping would only rouse a raid. */
const maxPinged = 10;
/** A crowd that would take more messages than this to name gets one. */
const maxMessagesAtOnce = 3;

interface Draft {
  readonly id: string;
  readonly newcomers: readonly Newcomer[];
}

export const waiting = localMap<Newcomer>("welcome.waiting");
/** Fixed before it is sent, so that a retry is the same message, which Discord then posts only once. */
const draft = localValue<Draft>("welcome.draft", { lifetime: maxWelcomeDelay });
/** Why the last welcome could not be posted, for `/status`. */
export const lastProblem = localMap<string>("welcome.problem", { lifetime: maxWelcomeDelay });
const pace = localValue<Pace>("welcome.pace");

export function countWaiting(ctx: GuildContext): number {
  return waiting.entries(ctx).length + (draft.get(ctx)?.newcomers.length ?? 0);
}

export const postWelcomes = job({
  name: "welcome.post",
  payload: z.object({}),
  async run(ctx) {
    const last = pace.get(ctx);
    const notBefore = last ? last.at + last.gap : 0;
    if (countWaiting(ctx) === 0) return undefined;
    if (Date.now() < notBefore) return new Date(notBefore);

    const unsent = draft.get(ctx);
    if (unsent) await sendDraft(ctx, unsent);
    for (const ids of splitIntoMessages(waiting.entries(ctx).map(([id]) => id)))
      await sendDraft(ctx, createDraft(ctx, ids));
    pace.set(ctx, computeNextPace(last, Date.now()));
    // Whoever joined meanwhile has armed the job again.
    return undefined;
  },
});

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
      lastProblem.set(ctx, "", reportFailure(ctx, error));
      throw error;
    }
  }
  if (lastProblem.get(ctx, "")) lastProblem.delete(ctx, "");
  draft.delete(ctx);
}
