import * as z from "zod";
import { DiscordError } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import { type Job, job } from "../jobs/job.ts";
import { StepInterrupted } from "../jobs/steps.ts";
import type { LaterReply } from "./reply.ts";
import { type Origin, originSchema, ReplyStream } from "./reply-stream.ts";

const maxRuns = 2;

export interface ReplyJobDeclaration<Payload> {
  readonly name: string;
  readonly payload: z.ZodType<Payload>;
  /**
   * An error that it throws is shown to the member. After a crash it runs once more, unless it has committed or posted.
   */
  run(ctx: GuildContext, payload: Payload, stream: ReplyStream): Promise<void>;
}

export interface ReplyJob<Payload> extends Job<{ origin: Origin; payload: Payload }> {
  /** Return this from a command, which then shows "thinking". To answer a message, call its `later` yourself. */
  reply(ctx: GuildContext, payload: Payload): LaterReply;
}

/** A job that answers a member, and may take up to 15 minutes. They get an answer even if it fails or crashes. */
export function replyJob<Payload>({ name, payload, run }: ReplyJobDeclaration<Payload>): ReplyJob<Payload> {
  const declared = job({
    name,
    payload: z.object({ origin: originSchema, payload }),
    key: ({ origin }) => origin.id,
    runsWhileBlocked: true,
    // Errors of `run` are shown to the member, so this mostly concerns failures to reach them.
    retry: { shouldRetry: (error) => !isUndeliverable(error), alertAfter: false },
    run(guild, request) {
      const ctx = { ...guild, t: guild.t.forLocale(request.origin.locale ?? guild.t.locale) };
      const stream = new ReplyStream(ctx, request.origin);
      // A prefix command takes this lock too, so that editing its message waits for this answer.
      return ctx.lock(`reply/${request.origin.id}`, () => answerOnce(stream, () => run(ctx, request.payload, stream)));
    },
  });
  return {
    ...declared,
    reply: (ctx, given) => ({ later: (origin) => declared.schedule(ctx, { origin, payload: given }) }),
  };
}

async function answerOnce(stream: ReplyStream, answer: () => Promise<void>): Promise<void> {
  const { state, runs } = stream.progress;
  if (state === "done") return;
  try {
    if (state === "committed" || runs >= maxRuns) throw new StepInterrupted();
    stream.record({ runs: runs + 1 });
    await answer();
  } catch (error) {
    await stream.refuse(error);
  }
  stream.record({ state: "done" });
}

/** The interaction's token has expired, or the channel is gone or closed to the bot. */
function isUndeliverable(error: unknown): boolean {
  return error instanceof DiscordError && !error.isTransient;
}
