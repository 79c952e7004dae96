import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { DiscordError } from "../../platform/discord/errors.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { AppContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import { type SharedProcedure, sharedProcedure } from "../requests/shared-procedure.ts";
import type { Translate } from "../services/translate.ts";
import { localValue } from "../storage/local.ts";
import { minute, second } from "../text/duration.ts";
import { timestamp } from "../text/markdown.ts";
import {
  type BudgetPriority,
  type DmBudget,
  type DmHold,
  findActivePause,
  type PauseCause,
  pauseDmBudget,
  spendDmBudget,
} from "./dm-budget.ts";

/** A `requested` DM answers something that its recipient just did, so it is outside the budget. */
export type DmPriority = BudgetPriority | "requested";

/** Discord's anti-spam system has flagged the bot. The code is not in Discord's documentation. */
const quarantinedCode = 20026;
/** A punishment may be waiting for its notice to go out. */
const noticeLookupTimeout = second;
const bulkLookupTimeout = 10 * second;

// Discord judges the bot as a whole, so one object keeps the budget for all servers.
const object = "direct-messages";
const budget = localValue<DmBudget>("direct-messages.budget");

const spendOne = sharedProcedure({
  name: "direct-messages.spend",
  object,
  run(ctx, priority: BudgetPriority): DmHold | "granted" {
    const result = spendDmBudget(budget.get(ctx), {
      priority,
      perHour: ctx.config.DIRECT_MESSAGES_PER_HOUR,
      now: Date.now(),
    });
    if ("cause" in result) return result;
    budget.set(ctx, result);
    return "granted";
  },
});

const pauseAll = sharedProcedure({
  name: "direct-messages.pause",
  object,
  run: (ctx, cause: PauseCause): void => budget.set(ctx, pauseDmBudget(budget.get(ctx), cause, Date.now())),
});

export const readDmPause = sharedProcedure<undefined, DmHold | undefined>({
  name: "direct-messages.read-pause",
  object,
  run: (ctx) => findActivePause(budget.get(ctx), Date.now()),
});

export const directMessageProcedures: readonly SharedProcedure[] = [spendOne, pauseAll, readDmPause];

/** A DM was not sent, because the bot's budget is spent or Discord has stopped its DMs. */
export class DirectMessageWithheld extends UserError {
  readonly hold: DmHold;

  constructor(t: Translate, hold: DmHold) {
    super("{problem}", { problem: explainHold(t, hold) });
    this.hold = hold;
  }
}

export function explainHold(t: Translate, { cause, retryAt }: DmHold): string {
  const explanations: Record<DmHold["cause"], string> = {
    budget: t("I've paused DMs for now, because Discord blocks bots that send too many."),
    "too-fast": t("Discord says I'm sending DMs too fast, so I've paused them until {time}.", {
      time: timestamp(retryAt, "f"),
    }),
    quarantined: t(
      "Discord's anti-spam system has blocked my DMs. Whoever hosts this bot needs to appeal at <https://dis.gd/report>.",
    ),
  };
  return explanations[cause];
}

/**
 * Runs `send`, which opens one DM channel and posts in it, if the bot-wide budget allows. It never waits for a turn:
 * it throws `DirectMessageWithheld`. In a server use `sendDirectMessage`, which also keeps the staff informed.
 */
export async function withDmBudget<T>(ctx: AppContext, priority: DmPriority, send: () => Promise<T>): Promise<T> {
  const grant = priority === "requested" ? "granted" : await requestToken(ctx, priority);
  if (grant !== "granted") throw new DirectMessageWithheld(ctx.t, grant);
  try {
    return await send();
  } catch (error) {
    const cause = findPauseCause(error);
    if (!cause) throw error;
    ctx.log.warn("Discord refuses the bot's DMs, so they are paused", { cause, error });
    await pauseAll.call(ctx, cause).catch((failure: unknown) => reportFailure(ctx, failure));
    throw new DirectMessageWithheld(ctx.t, { cause, retryAt: pauseDmBudget(undefined, cause, Date.now()).countedAt });
  }
}

/** If the budget can't be reached, only a moderator's notice goes out: cooldowns keep those few. */
async function requestToken(ctx: AppContext, priority: BudgetPriority): Promise<DmHold | "granted"> {
  const timeout = priority === "notice" ? noticeLookupTimeout : bulkLookupTimeout;
  const lookup = spendOne.call(ctx, priority).catch((error: unknown) => void reportFailure(ctx, error));
  const fallback = priority === "notice" ? "granted" : ({ cause: "budget", retryAt: Date.now() + minute } as const);
  return (await waitAtMost(timeout, lookup)) ?? fallback;
}

function findPauseCause(error: unknown): PauseCause | undefined {
  if (!(error instanceof DiscordError)) return undefined;
  if (error.code === quarantinedCode) return "quarantined";
  return error.code === Code.OpeningDirectMessagesTooFast ? "too-fast" : undefined;
}
