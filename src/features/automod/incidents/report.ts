import {
  day,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  localMap,
  localValue,
  minute,
  reportFailure,
  type SentMessage,
} from "edgewise";
import { isDiscordBlock, isTransient } from "edgewise/errors";
import { ChannelDirectory } from "edgewise/members";
import { sendWithFallback, unreachableMessageCodes, withThreadReopened } from "edgewise/messages";
import { getLogChannel } from "../../moderation/index.ts";
import { bringUpToDate, listOutdated, markOutdated, reporting } from "./outdated.ts";
import { type Incident, listIncidentsInReport, pruneIncidents, type Quote, reports, saveIncident } from "./store.ts";
import { buildQuoteEmbed, buildSummary, type ShownQuote } from "./views.ts";

/** Any more incidents than this at once share a post. */
const maxSeparatePosts = 3;
const maxQuotes = 3;
/** `ChannelDirectory` stops looking up threads when 25 calls are left. */
const callsPerReport = 32;

/** The report that a wave's next accounts join, with one for watch mode and one for the real thing. */
const sharedReports = localMap<string>("automod.shared-reports", { lifetime: minute });
const prunedRecently = localValue<true>("automod.pruned", { lifetime: day });

export const reportJob = reporting.define(async (ctx) => {
  assignReports(ctx);
  for (const id of listOutdated(ctx)) {
    if (ctx.callsLeft() < callsPerReport) return new Date();
    await bringUpToDate(ctx, id, () => publish(ctx, id));
  }
  if (prunedRecently.get(ctx)) return undefined;
  prunedRecently.set(ctx, true);
  pruneIncidents(ctx);
  return undefined;
});

function assignReports(ctx: GuildContext): void {
  const byMode = Map.groupBy(listIncidentsInReport(ctx, null), ({ isWatched }) => String(isWatched));
  for (const [mode, incidents] of byMode) {
    const accounts = [...Map.groupBy(incidents, ({ userId }) => userId).values()];
    const alone = accounts.filter((own) => !own.some(({ isInWave, isBulk }) => isInWave || isBulk));
    const separate = alone.length > maxSeparatePosts ? [] : alone;
    for (const own of separate) addToReport(ctx, crypto.randomUUID(), own);

    const shared = accounts.filter((own) => !separate.includes(own)).flat();
    if (shared.length === 0) continue;
    const openId = sharedReports.get(ctx, mode);
    const id = openId !== undefined && !reports.get(ctx, openId)?.dismissedBy ? openId : crypto.randomUUID();
    sharedReports.set(ctx, mode, id);
    addToReport(ctx, id, shared);
  }
}

function addToReport(ctx: GuildContext, reportId: string, incidents: readonly Incident[]): void {
  if (!reports.get(ctx, reportId)) {
    const byText = new Map(incidents.flatMap(({ quote }) => (quote ? [[quote.text, quote] as const] : [])));
    reports.set(ctx, reportId, { quotes: [...byText.values()].slice(0, maxQuotes) });
  }
  for (const incident of incidents) saveIncident(ctx, { ...incident, reportId, quote: undefined });
  markOutdated(ctx, reportId);
}

async function publish(ctx: JobContext, id: string): Promise<void> {
  const report = reports.get(ctx, id);
  if (!report) return;
  const summary = buildSummary(ctx, id, report, listIncidentsInReport(ctx, id));
  const { post } = report;
  if (post) {
    // The quotes are no longer stored, so their embed is left as it is.
    const body = { content: summary.content, components: [...summary.components], allowed_mentions: { parse: [] } };
    const edit = (): Promise<unknown> => ctx.discord.channels.editMessage(post.channelId, post.id, body);
    await ignoreDiscordErrors(withThreadReopened(ctx.discord, post.channelId, edit), ...unreachableMessageCodes);
    return;
  }
  const logChannel = getLogChannel(ctx);
  let sent: SentMessage | undefined;
  try {
    if (logChannel) {
      const embeds = buildQuoteEmbed(ctx, await hidePrivateQuotes(ctx, logChannel, report.quotes));
      sent = await sendWithFallback(ctx, logChannel, { ...summary, embeds }, { once: `automod/${id}` });
    }
  } catch (error) {
    if (ctx.willRetry(error) && (isTransient(error) || isDiscordBlock(error))) throw error;
    reportFailure(ctx, error);
  }
  if (sent || report.quotes.length > 0) reports.set(ctx, id, { ...reports.get(ctx, id), post: sent, quotes: [] });
}

/** Removes the text of each quote whose channel can't be read by everyone who can read the log. */
async function hidePrivateQuotes(
  ctx: JobContext,
  logChannelId: string,
  quotes: readonly Quote[],
): Promise<ShownQuote[]> {
  const directory = await ChannelDirectory.fetch(ctx);
  await directory.locate([logChannelId, ...quotes.flatMap(({ channelId }) => channelId ?? [])]);
  const shown: ShownQuote[] = [];
  for (const quote of quotes) {
    const { channelId } = quote;
    shown.push(!channelId || (await directory.canCopy(channelId, logChannelId)) ? quote : { hiddenIn: channelId });
  }
  return shown;
}
