import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { GuildContext, PlanContext } from "../context.ts";
import { type Job, job, staggerAcrossGuilds } from "../jobs/job.ts";
import type { WorkQueue } from "../jobs/work-queue.ts";
import { localValue } from "../storage/local.ts";
import { second } from "../text/duration.ts";
import { fetchMemberPage, type MemberState } from "./state.ts";

export interface MemberSweepDeclaration {
  /** Of its job and its storage, so it never changes. */
  readonly name: string;
  /** Cron starts a sweep of each. */
  servers(ctx: PlanContext): Promise<string[]>;
  /** Chooses who goes into the queue. Without a test, as while the feature is off, nobody is listed. */
  testFor(ctx: GuildContext): ((member: MemberState) => boolean) | undefined;
  readonly queue: WorkQueue;
}

export interface MemberSweep {
  /** List it in the manifest. */
  readonly job: Job;
  /** A sweep that is under way ends first, and another follows. */
  start(ctx: GuildContext): Promise<void>;
}

const pagesPerRun = 5;
/** The sweep waits for a longer queue, which thus never holds a whole server. */
const longQueue = 200;
/** About the pace at which Discord lets roles be changed. */
const pausePerKeyMs = second;

/** Goes through a server of any size, a few pages a run, and after a failure or restart goes on where it was. */
export function memberSweep({ name, servers, testFor, queue }: MemberSweepDeclaration): MemberSweep {
  const cursor = localValue<string>(`${name}.cursor`);
  const wantedAgain = localValue<true>(`${name}.again`);

  /** Returns whether more pages follow. */
  async function visitPage(ctx: GuildContext): Promise<boolean> {
    const test = testFor(ctx);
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
    plan: async (ctx) => staggerAcrossGuilds(await servers(ctx)),
    async run(ctx) {
      for (let pages = 0; pages < pagesPerRun; pages++) {
        const waiting = queue.size(ctx);
        if (waiting > longQueue) return new Date(Date.now() + waiting * pausePerKeyMs);
        if (await visitPage(ctx)) continue;
        cursor.delete(ctx);
        return wantedAgain.get(ctx) && testFor(ctx) ? new Date() : undefined;
      }
      return new Date();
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
