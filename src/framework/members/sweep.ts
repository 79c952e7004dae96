import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { Awaitable, GuildContext, PlanContext } from "../context.ts";
import type { Member } from "../entities.ts";
import { type Job, job, staggerAcrossGuilds } from "../jobs/job.ts";
import type { WorkQueue } from "../jobs/work-queue.ts";
import { localValue } from "../storage/local.ts";
import { fetchMemberPage } from "./fetch.ts";
import type { MemberState } from "./member-state.deprecated.ts";
import { visitPages } from "./scan.ts";

export interface MemberSweepDeclaration {
  /** Names the sweep's job and its storage, so it must never change. */
  readonly name: string;
  /** The servers that cron sweeps every hour. Without it, only `start` begins a sweep. */
  servers?(ctx: PlanContext): Promise<string[]>;
  /** Returns the test that chooses members for the queue, once for each page. Returning nothing ends the sweep. */
  testFor(ctx: GuildContext): Awaitable<((user: Member & MemberState) => boolean) | undefined>;
  readonly queue: WorkQueue;
}

export interface MemberSweep {
  /** List it in the manifest. */
  readonly job: Job;
  /** If a sweep is under way, it finishes first and another follows. */
  start(ctx: GuildContext): Promise<void>;
}

/** Checks every member of a server, a few pages per run, and resumes where it stopped after a failure or restart. */
export function memberSweep({ name, servers, testFor, queue }: MemberSweepDeclaration): MemberSweep {
  const cursor = localValue<string>(`${name}.cursor`);
  const wantedAgain = localValue<true>(`${name}.again`);

  /** Returns whether more pages follow. */
  async function visitPage(ctx: GuildContext): Promise<boolean> {
    const test = await testFor(ctx);
    if (!test) return false;
    const after = cursor.get(ctx);
    if (after === undefined) wantedAgain.delete(ctx);
    const page = await ignoreDiscordErrors(fetchMemberPage(ctx, after), Code.MissingAccess, Code.UnknownGuild);
    if (!page) ctx.log.warn("Discord won't list the members: the Server Members Intent is off, or the bot has left");
    const { members = [], next } = page ?? {};
    const chosen = members.filter(test).map(({ id }) => id);
    await queue.add(ctx, chosen);
    if (next) cursor.set(ctx, next);
    return next !== undefined;
  }

  const sweeper = job({
    name,
    payload: z.object({}),
    plan: async (ctx) => staggerAcrossGuilds((await servers?.(ctx)) ?? []),
    async run(ctx) {
      const resumeAt = await visitPages(ctx, queue, () => visitPage(ctx));
      if (resumeAt) return resumeAt;
      cursor.delete(ctx);
      return wantedAgain.get(ctx) && (await testFor(ctx)) ? new Date() : undefined;
    },
  });

  return {
    job: sweeper,
    start(ctx) {
      wantedAgain.set(ctx, true);
      return sweeper.schedule(ctx, {});
    },
  };
}
