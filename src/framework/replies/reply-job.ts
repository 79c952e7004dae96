import * as z from "zod";
import { DiscordError } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { type Job, job } from "../jobs/job.ts";
import { translator } from "../text/translate.ts";
import type { LaterReply } from "./reply.ts";
import { type Origin, originSchema, ReplyStream } from "./reply-stream.ts";

const maxRuns = 2;

export interface ReplyJobDeclaration<Payload> {
  readonly name: string;
  readonly payload: z.ZodType<Payload>;
  /** What it throws is told to the member. If it dies, it runs once more, unless it has committed or posted. */
  run(ctx: GuildContext, payload: Payload, outlet: ReplyStream): Promise<void>;
}

export interface ReplyJob<Payload> extends Job<{ origin: Origin; payload: Payload }> {
  /** Return this from a command, which then shows "thinking". To answer a message, call its `later` yourself. */
  reply(ctx: GuildContext, payload: Payload): LaterReply;
}

/** A job that answers a member, for up to 15 minutes. However it ends, they are not left waiting. */
export function replyJob<Payload>({ name, payload, run }: ReplyJobDeclaration<Payload>): ReplyJob<Payload> {
  const declared = job({
    name,
    payload: z.object({ origin: originSchema, payload }),
    key: ({ origin }) => origin.id,
    runsWhileBlocked: true,
    run(guild, order) {
      const ctx = { ...guild, t: translator(order.origin.locale ?? guild.t.locale) };
      const outlet = new ReplyStream(ctx, order.origin);
      // A timer that restarts calls again while the first run goes on.
      return ctx.lock(`reply/${order.origin.id}`, () => answerOnce(ctx, outlet, () => run(ctx, order.payload, outlet)));
    },
  });
  return {
    ...declared,
    reply: (ctx, given) => ({ later: (origin) => declared.schedule(ctx, { origin, payload: given }) }),
  };
}

async function answerOnce(ctx: GuildContext, outlet: ReplyStream, answer: () => Promise<void>): Promise<void> {
  const { state, runs } = outlet.progress;
  if (state === "done") return;
  try {
    if (state === "committed" || runs >= maxRuns) {
      throw new UserError("I was interrupted while doing that. Check whether it took effect, and try again if not.");
    }
    outlet.record({ runs: runs + 1 });
    await answer();
  } catch (error) {
    await outlet.refuse(error).catch((undelivered: unknown) => {
      if (!isFinal(undelivered)) throw undelivered;
      ctx.log.warn("The member could not be told", { error: undelivered });
    });
  }
  outlet.record({ state: "done" });
}

/** The token has expired, or the channel is gone or closed to us. */
function isFinal(error: unknown): boolean {
  return error instanceof DiscordError && !error.block && [400, 401, 403, 404].includes(error.status ?? 0);
}
