import {
  createdAt,
  day,
  type GuildContext,
  type JobContext,
  job,
  localMap,
  type MemberContext,
  type Message,
  minute,
  reportFailure,
  second,
  tryOrLog,
  UserError,
  type ViewContext,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import { continueJob, type Job, type JobFailure } from "edgewise/jobs";
import { discardMessage, type LaterReply, type Origin, ReplyStream } from "edgewise/messages";
import { translator } from "edgewise/text";
import { awaitAll } from "edgewise/time";
import * as z from "zod";
import { postToLog, tryDirectMessage } from "../notifications.ts";

/** Enough for five calls to Discord and a progress update, even if each is retried three times. */
const callsPerStep = 24;
/** About nine minutes of retries. After that, a moderator would rather hear what's left than keep waiting. */
const defaultAttempts = 10;
const progressInterval = 3 * second;
/** A reply can be edited for 15 minutes. */
const replyLifetime = 14 * minute;
const timeToRead = 15 * second;

/** How long a moderator has to confirm a preview, in milliseconds. */
export const previewTimeout = 5 * minute;

export interface StepContext extends JobContext {
  /** Saves the state now. Call it before a request whose outcome would have to be looked up after a crash. */
  save(): void;
}

/** The context of the final reply, in the moderator's language. */
export interface ReportContext extends GuildContext {
  readonly user: { readonly id: string };
}

interface TaskDeclaration<State> {
  /** Names the task's job and its storage, so it must never change. */
  readonly name: string;
  /** How many times in a row a step may fail during an outage. */
  readonly attempts?: number;
  /** As a prefix command, it replies in public, and then deletes both the command and the reply. */
  readonly vanishes?: boolean;
  /**
   * Makes a few calls, updates `state` in place, and returns whether the task is finished. The state is JSON. It is
   * saved after every step, even one that throws, and a step that crashes is repeated.
   */
  step(ctx: StepContext, state: State): Promise<boolean>;
  /** Runs once when the task has finished or given up, before anything is reported. */
  onEnd?(ctx: GuildContext, state: State): void;
  progress(ctx: ViewContext, state: State): string;
  /** The final reply. `problem` says why the task stopped early, if it did. */
  report(ctx: ReportContext, state: State, problem?: string): Message;
  /** The post for the log channel, if there is anything to log besides the cases. */
  log?(ctx: GuildContext, state: State, problem?: string): Message | undefined;
  /** For work that the moderator shouldn't wait for. If it fails, the error is only logged. */
  afterReport?(ctx: GuildContext, state: State, run: { id: string; problem?: string }): Promise<void>;
}

export interface Task<State> {
  /** List it in the manifest. */
  readonly job: Job<{ id: string }>;
  /** Return this from a command or a confirmation. The reply then shows the task's progress, and finally its report. */
  reply(ctx: MemberContext, buildState: (origin: Origin) => State): LaterReply;
  /** Runs the task with no reply, so it reports only to the log. While it runs, the same ID doesn't start it again. */
  start(ctx: GuildContext, id: string, state: State): Promise<void>;
}

interface Run<State> {
  readonly id: string;
  readonly state: State;
  readonly origin?: Origin;
  progressDueAt: number;
  ending?: { readonly problem?: string };
  /** The reply to a prefix command, while it is waiting to be deleted. */
  vanishingId?: string;
}

/**
 * Declares moderation work that may need many calls to Discord. It runs as a job, a step at a time, so it stays within
 * the call budget and survives restarts and outages. However it ends, the moderator and the log hear what was done.
 */
export function task<State>(declaration: TaskDeclaration<State>): Task<State> {
  const { name, attempts = defaultAttempts } = declaration;
  const runs = localMap<Run<State>>(name, { lifetime: 7 * day });

  const runner = job({
    name,
    payload: z.object({ id: z.string() }),
    key: ({ id }) => id,
    // A reply needs no bot token, so the moderator can still be told why nothing is happening.
    runsWhileBlocked: true,
    retry: {
      attempts,
      shouldRetry: isTransient,
      alertAfter: false,
      onGiveUp: (ctx, { id }, how) => giveUp(ctx, id, how),
    },
    async run(ctx, { id }) {
      const run = runs.get(ctx, id);
      if (!run) return undefined;
      while (!run.ending) {
        if (ctx.callsLeft() < callsPerStep) return continueJob();
        try {
          await awaitAll([takeStep(ctx, run), showProgress(ctx, run)]);
        } catch (error) {
          if (ctx.willRetry(error)) await showProgress(ctx, run, { isRetrying: true });
          throw error;
        }
      }
      return finish(ctx, run);
    },
  });

  async function takeStep(ctx: JobContext, run: Run<State>): Promise<void> {
    const save = (): void => runs.set(ctx, run.id, run);
    try {
      if (await declaration.step({ ...ctx, save }, run.state)) end(ctx, run);
    } finally {
      save();
    }
  }

  async function showProgress(ctx: JobContext, run: Run<State>, { isRetrying = false } = {}): Promise<void> {
    const { origin, state } = run;
    const isHidden = origin?.private && origin.token === undefined;
    const isDue = isRetrying || Date.now() >= run.progressDueAt;
    if (!origin || isHidden || !isDue || !canReply(origin)) return;
    run.progressDueAt = Date.now() + progressInterval;
    const reader = forReader(ctx, origin);
    const lines = [declaration.progress(reader, state)];
    if (isRetrying) lines.push(reader.t("I'm having trouble reaching Discord, but I'll keep trying."));
    await tryOrLog(ctx, new ReplyStream(reader, origin).replace({ content: lines.join("\n") }));
  }

  function end(ctx: GuildContext, run: Run<State>, problem?: string): void {
    run.ending = { problem };
    declaration.onEnd?.(ctx, run.state);
  }

  async function giveUp(ctx: GuildContext, id: string, { error, problem }: JobFailure): Promise<void> {
    const run = runs.get(ctx, id);
    if (!run || run.ending) return runs.delete(ctx, id);
    const isForReader = run.origin && error instanceof UserError;
    end(ctx, run, isForReader ? reportFailure(forReader(ctx, run.origin), error) : problem);
    runs.set(ctx, id, run);
    // A run of its own gives the report a fresh call budget and fresh attempts.
    await runner.schedule(ctx, { id });
  }

  async function finish(ctx: GuildContext, run: Run<State>): Promise<Date | undefined> {
    const { id, origin, state, vanishingId } = run;
    if (origin && vanishingId) {
      await discardMessage(ctx, { channelId: origin.channelId, id: vanishingId });
      return void runs.delete(ctx, id);
    }

    const problem = run.ending?.problem;
    const post = declaration.log?.(ctx, state, problem);
    const logProblem = post && (await postToLog(ctx, post, `${name}/${id}`));
    if (origin) {
      const report = declaration.report(forReader(ctx, origin), state, problem);
      const content = [report.content, logProblem].filter(Boolean).join("\n");
      const replyId = await sendReport(ctx, origin, { ...report, content });
      if (declaration.vanishes && origin.token === undefined) {
        await discardMessage(ctx, origin);
        // A reply that reports a problem or has a button stays.
        if (!problem && !report.components) run.vanishingId = replyId;
      }
    }
    if (declaration.afterReport) await tryOrLog(ctx, declaration.afterReport(ctx, state, { id, problem }));

    if (!run.vanishingId) return void runs.delete(ctx, id);
    runs.set(ctx, id, run);
    return new Date(Date.now() + timeToRead);
  }

  function launch(ctx: GuildContext, run: Run<State>): Promise<void> {
    if (!runs.get(ctx, run.id)) runs.set(ctx, run.id, run);
    return runner.schedule(ctx, { id: run.id });
  }

  return {
    job: runner,
    start: (ctx, id, state) => launch(ctx, { id, state, progressDueAt: 0 }),
    reply: (ctx, buildState) => ({
      later(asked) {
        const origin = declaration.vanishes && asked.token === undefined ? { ...asked, private: false } : asked;
        // A command shows "thinking" meanwhile, but after a click nothing shows that the work has begun.
        const progressDueAt = "messageId" in ctx ? 0 : Date.now() + progressInterval;
        return launch(ctx, { id: origin.id, state: buildState(origin), origin, progressDueAt });
      },
    }),
  };
}

function forReader(ctx: GuildContext, { userId, locale }: Origin): ReportContext {
  return { ...ctx, user: { id: userId }, t: translator(locale ?? ctx.t.locale) };
}

function canReply({ id, token }: Origin): boolean {
  return token === undefined || Date.now() < createdAt(id) + replyLifetime;
}

/** Replaces the reply and returns its ID. If that is no longer possible, it sends the report as a DM. */
async function sendReport(ctx: GuildContext, origin: Origin, report: Message): Promise<string | undefined> {
  try {
    if (canReply(origin)) return await new ReplyStream(forReader(ctx, origin), origin).replace(report);
  } catch (error) {
    if (isTransient(error)) throw error;
    reportFailure(ctx, error);
  }
  // Buttons work only in a server.
  await tryDirectMessage(ctx, origin.userId, { ...report, components: [] }, { once: origin.id, priority: "notice" });
  return undefined;
}
