import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import type { GuildContext } from "../context.ts";
import type { StatusLine } from "../health/status.ts";
import { withServerLocale } from "../settings/language.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import { colors, timestamp } from "../text/markdown.ts";
import { alertServerStaff } from "./alert-staff.ts";
import type { DmHold } from "./dm-budget.ts";
import { DirectMessageWithheld, type DmPriority, explainHold, readDmPause, withDmBudget } from "./dm-limits.ts";
import type { Sender } from "./once.ts";
import type { Message } from "./reply.ts";
import { type SendOptions, type SentMessage, sendMessage } from "./send.ts";

/** Discord's codes for someone who takes no direct messages from the bot. */
export const dmsClosedCodes: readonly Code[] = [
  Code.CannotSendMessagesToThisUser,
  Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
];

export interface DirectMessageOptions extends SendOptions {
  /** `bulk` unless given. */
  readonly priority?: DmPriority;
}

/** The DMs withheld lately, by cause. Staff are alerted once per cause while its entry lasts. */
const recentHolds = localMap<DmHold & { readonly at: number }>("direct-messages.withheld", { lifetime: day });

/**
 * Sends a DM within the bot-wide budget, or throws `DirectMessageWithheld` at once and tells this server's staff.
 * Pass the whole context: a bare `Sender` has no way to reach the budget.
 */
export async function sendDirectMessage(
  ctx: GuildContext | Sender,
  userId: string,
  message: string | Message,
  { priority = "bulk", ...options }: DirectMessageOptions = {},
): Promise<SentMessage> {
  const send = async (): Promise<SentMessage> =>
    sendMessage(ctx, (await ctx.discord.users.createDM(userId)).id, message, options);
  if (!("callShared" in ctx)) return send();
  try {
    return await withDmBudget(ctx, priority, send);
  } catch (error) {
    if (error instanceof DirectMessageWithheld) await reportHold(withServerLocale(ctx), error.hold);
    throw error;
  }
}

async function reportHold(ctx: GuildContext, hold: DmHold): Promise<void> {
  if (recentHolds.get(ctx, hold.cause)) return;
  recentHolds.set(ctx, hold.cause, { ...hold, at: Date.now() });
  const description = `${explainHold(ctx.t, hold)} ${ctx.t("Bans, kicks and timeouts still work.")}`;
  const alert = { embeds: [{ title: ctx.t("Some DMs aren't being sent"), description, color: colors.caution }] };
  await alertServerStaff(ctx, alert);
}

/** The rows of `/status`: a pause that is running, or else what has kept this server's DMs back lately. */
export async function directMessageStatus(ctx: GuildContext): Promise<(StatusLine & { isTrouble: true })[]> {
  const { t } = ctx;
  const paused = await readDmPause.call(ctx, undefined);
  const problems = paused
    ? [explainHold(t, paused)]
    : recentHolds.entries(ctx).map(([, hold]) => {
        const values = { when: timestamp(hold.at) };
        const summaries: Record<DmHold["cause"], string> = {
          budget: t("I skipped some DMs {when}, because Discord blocks bots that send too many.", values),
          "too-fast": t("Discord blocked my DMs {when}, so some weren't sent.", values),
          quarantined: t("Last occurred {when}: {problem}", { ...values, problem: explainHold(t, hold) }),
        };
        return summaries[hold.cause];
      });
  return problems.map((problem) => ({ label: t("Direct messages"), value: `⚠️ ${problem}`, isTrouble: true }));
}
