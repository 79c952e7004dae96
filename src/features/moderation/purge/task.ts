import { confirmation, displayName, type Guards, type MemberContext } from "edgewise";
import type { LaterReply } from "edgewise/messages";
import * as z from "zod";
import { type Reservation, reserveDrasticActions, settleDrasticActions } from "../policy/limit.ts";
import { previewTimeout, task } from "../tasks/task.ts";
import { formatEarlyStop, formatReport } from "../tasks/views.ts";
import { advancePurge, beginPurge, type Purge, type PurgeRequest, purgeRequest } from "./purge.ts";
import { formatPurgeSummary, type PurgeParties, purgeLogView } from "./views.ts";

export const purgeGuards: Guards = {
  permissions: ["ManageMessages"],
  botPermissions: ["ViewChannel", "ReadMessageHistory", "ManageMessages"],
};

interface PurgeTask extends Purge, PurgeParties {
  readonly reservation: Reservation;
}

export const purgeTask = task<PurgeTask>({
  name: "moderation.purge",
  vanishes: true,
  step: advancePurge,
  onEnd: (ctx, { reservation, deleted }) => settleDrasticActions(ctx, reservation, Math.min(deleted, 1)),
  progress: ({ t }, { deleted, scanned }) =>
    t("Purging… I've searched {scanned} messages and deleted {deleted} so far.", { deleted, scanned }),
  log: (ctx, state) => (state.deleted > 0 ? purgeLogView(ctx, state.request, state, state.deleted) : undefined),
  report(ctx, state, problem) {
    const { t } = ctx;
    const { request, deleted, pinned, cursor, authorName } = state;
    const shortfall = problem ? undefined : state.shortfall;
    // With `after`, the count is only an upper limit, so stopping short of it needs no explanation.
    const isComplete = request.after !== undefined && shortfall === "no-more";
    const result = { deleted, shortfall: isComplete ? undefined : shortfall };
    const sentences = [formatPurgeSummary(ctx, result, request.count, request.scanLimit)];
    if (pinned > 0)
      sentences.push(t.plural(pinned, "I kept {count} pinned message.", "I kept {count} pinned messages."));
    const content = formatReport(sentences.join(" "), formatEarlyStop(t, problem));
    if (shortfall !== "too-old") return { content };

    const rest = { ...request, count: request.count - deleted, before: cursor, includeOld: true };
    const offer = t("I can delete older messages one at a time, which is much slower.");
    return purgeOlder.ask(ctx, { request: rest, authorName }, `${content}\n${offer}`);
  },
});

export const purgeOlder = confirmation({
  name: "purge.older",
  ...purgeGuards,
  grantedWith: ["purge"],
  label: "Delete older messages too",
  timeout: previewTimeout,
  cancelable: false,
  state: z.object({ request: purgeRequest, authorName: z.string().optional() }),
  run: (ctx, { request, authorName }) => startPurge(ctx, request, authorName),
});

/** Unless the request says otherwise, it starts from the command, so that later messages and the reply are kept. */
export async function startPurge(ctx: MemberContext, request: PurgeRequest, authorName?: string): Promise<LaterReply> {
  const reservation = await reserveDrasticActions(ctx);
  const moderator = { id: ctx.user.id, name: displayName(ctx.user) };
  return purgeTask.reply(ctx, (origin) => ({
    ...beginPurge({ ...request, before: request.before ?? origin.id }),
    moderator,
    authorName,
    reservation,
  }));
}
