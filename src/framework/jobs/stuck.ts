import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { StatusLine } from "../health/status.ts";
import { alertServerStaff } from "../replies/alert-staff.ts";
import { localMap, localValue } from "../storage/local.ts";
import { day, minute } from "../text/duration.ts";
import { colors } from "../text/markdown.ts";
import type { JobFailure, RetryPolicy } from "./retry.ts";

interface StuckJob {
  readonly job: string;
  readonly runId: string;
  readonly problem: string;
  readonly isAlerted: boolean;
}

/** By job and key. An entry is removed when the job succeeds, and expires if the job is cancelled. */
export const stuckJobs = localMap<StuckJob>("stuck-jobs");

/** One outage can stall hundreds of jobs, so a server gets the default alert at most once a day. */
const lastAlert = localValue<{ arrived: boolean }>("stuck-jobs.alert");
const pauseAfterLostAlert = 10 * minute;

/** Calls the policy's `onStuck`, or sends the default alert. Returns whether anyone was told, and never throws. */
export async function reportStuck<Subject>(
  ctx: GuildContext,
  { name, retry }: { readonly name: string; readonly retry: RetryPolicy<Subject> },
  subject: Subject,
  failure: JobFailure,
): Promise<boolean> {
  try {
    if (!retry.onStuck) return await sendDefaultAlert(ctx, name, failure);
    return (await retry.onStuck(ctx, subject, failure)) !== false;
  } catch (error) {
    reportFailure(ctx, error);
    return false;
  }
}

async function sendDefaultAlert(ctx: GuildContext, job: string, { problem }: JobFailure): Promise<boolean> {
  const earlier = lastAlert.get(ctx);
  if (earlier) return earlier.arrived;
  // Stored before sending, so that jobs which fail at the same time send one alert.
  lastAlert.set(ctx, { arrived: false }, pauseAfterLostAlert);
  const embed = {
    title: ctx.t("A background task keeps failing"),
    description: `**${findTitle(ctx, job)}**: ${problem}\n${ctx.t("Use `/status` to see whether it is still failing.")}`,
    color: colors.caution,
  };
  const arrived = await alertServerStaff(ctx, { embeds: [embed] });
  if (arrived) lastAlert.set(ctx, { arrived }, day);
  return arrived;
}

/** The rows of `/status` about stuck jobs, one for each feature that has any. */
export function stuckJobStatus(ctx: GuildContext): (StatusLine & { isTrouble: true })[] {
  const byFeature = Map.groupBy(stuckJobs.entries(ctx), ([, { job }]) => findTitle(ctx, job));
  return [...byFeature].map(([label, jobs]) => {
    const summary = ctx.t.plural(
      jobs.length,
      "{count} background task keeps failing.",
      "{count} background tasks keep failing.",
    );
    return { label, value: `⚠️ ${summary} ${jobs[0]?.[1].problem}`, isTrouble: true };
  });
}

/** Staff know a job only by the feature that it belongs to. */
function findTitle({ bot, t }: GuildContext, job: string): string {
  const feature = bot.features.find(({ jobs }) => jobs?.some(({ name }) => name === job));
  return feature ? t.declared(feature.title) : job;
}
