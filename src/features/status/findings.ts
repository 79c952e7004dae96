import { sql } from "drizzle-orm";
import { type Awaitable, type GuildContext, reportFailure, type StatusLine, tryOrLog } from "edgewise";
import { describeDiscordBlock } from "edgewise/errors";
import { directMessageStatus } from "edgewise/messages";
import {
  type CompanionStatus,
  findDiscordBlock,
  lastDatabaseContact,
  PORTAL_SWITCHES,
  stuckJobStatus,
} from "edgewise/status";

export interface Finding extends StatusLine {
  readonly isTrouble?: boolean;
}

/** Builds the rows of `/status`. */
export async function collectFindings(ctx: GuildContext): Promise<Finding[]> {
  const startedAt = Date.now();
  const [discord, companion, ...featureFindings] = await Promise.all([
    checkDiscord(ctx),
    checkCompanion(ctx),
    catchAsFinding(ctx, ctx.t("Direct messages"), () => directMessageStatus(ctx)),
    ...ctx.bot.features.map((feature) =>
      catchAsFinding(ctx, ctx.t.declared(feature.title), () => feature.status?.(ctx) ?? []),
    ),
  ]);
  return [
    discord,
    ...companion,
    await checkDatabase(ctx, startedAt),
    ...checkOutbox(ctx),
    ...stuckJobStatus(ctx),
    ...featureFindings.flat(),
    summarizeCommands(ctx),
  ];
}

/** Turns a failure into a row, so that one broken feature does not hide the rest of the status. */
async function catchAsFinding(
  ctx: GuildContext,
  label: string,
  read: () => Awaitable<readonly Finding[]>,
): Promise<readonly Finding[]> {
  try {
    return await read();
  } catch (error) {
    return [{ label, value: `⚠️ ${reportFailure(ctx, error)}`, isTrouble: true }];
  }
}

async function checkDiscord(ctx: GuildContext): Promise<Finding> {
  const label = "Discord";
  try {
    const block = await findDiscordBlock(ctx);
    if (!block) return { label, value: ctx.t("🟢 Connected") };
    return { label, value: `🔴 ${describeDiscordBlock(ctx.t, block)}`, isTrouble: true };
  } catch (error) {
    return { label, value: `🔴 ${reportFailure(ctx, error)}`, isTrouble: true };
  }
}

async function checkCompanion(ctx: GuildContext): Promise<Finding[]> {
  const { t } = ctx;
  const label = t("Live connection");
  const consequence = t(
    "I can't see messages, detect new members or play music until whoever hosts this bot starts its companion service.",
  );
  if (!ctx.config.COMPANION_SECRET) return [{ label, value: `${t("⚪ Not set up.")} ${consequence}` }];
  const [{ online, missingCapabilities }, status] = await Promise.all([ctx.companion.state(), ctx.companion.status()]);
  if (!online) return [{ label, value: `${t("🔴 Offline.")} ${consequence}`, isTrouble: true }];
  if (missingCapabilities.length > 0) {
    const value = t(
      "⚠️ Online, but out of date, so I can't see deleted messages or changes to the server as they happen. Ask whoever hosts this bot to update its companion service.",
    );
    return [{ label, value, isTrouble: true }, ...describeGateway(ctx, status)];
  }
  const value = t.plural(
    status.standbys,
    "🟢 Online, with {count} standby connection",
    "🟢 Online, with {count} standby connections",
  );
  return [{ label, value: status.standbys > 0 ? value : t("🟢 Online") }, ...describeGateway(ctx, status)];
}

/** The event buffer's numbers are left out, because they reveal other servers' traffic. */
function describeGateway({ t }: GuildContext, { gatewayLatencyMs, refusedIntents }: CompanionStatus): Finding[] {
  const latency =
    gatewayLatencyMs === null
      ? t("Not measured yet")
      : t("{milliseconds} ms", { milliseconds: Math.round(gatewayLatencyMs) });
  const refusals = refusedIntents.map((intent) => ({
    label: PORTAL_SWITCHES[intent],
    value: t("⚠️ Off. Whoever hosts this bot can enable it in the Discord Developer Portal, under Bot."),
    isTrouble: true,
  }));
  return [{ label: t("Gateway latency"), value: latency }, ...refusals];
}

/** Makes a query only if no feature has made one since `startedAt`. */
async function checkDatabase(ctx: GuildContext, startedAt: number): Promise<Finding> {
  const { t } = ctx;
  if ((lastDatabaseContact()?.at ?? 0) < startedAt) await tryOrLog(ctx, ctx.db.execute(sql`select 1`));
  const contact = lastDatabaseContact();
  const label = t("Database");
  if (!contact?.reachable) return { label, value: t("🔴 Not responding"), isTrouble: true };
  return { label, value: t("🟢 Responded in {milliseconds} ms", { milliseconds: contact.milliseconds }) };
}

/** Call it after `checkDatabase`. That query sends the outbox, so whatever is left could not be saved. */
function checkOutbox({ t, outbox }: GuildContext): Finding[] {
  const { writes, fullness, overdueSince } = outbox.backlog();
  if (writes === 0) return [];
  const isTrouble = overdueSince !== undefined || fullness > 0.5;
  const text = t.plural(
    writes,
    "{count} change is waiting for the database.",
    "{count} changes are waiting for the database.",
  );
  return [{ label: t("Unsaved changes"), value: isTrouble ? `⚠️ ${text}` : text, isTrouble }];
}

function summarizeCommands({ t, tally }: GuildContext): Finding {
  const commands = tally.counts().filter(({ kind }) => kind === "command");
  const sum = (counts: typeof commands): number => counts.reduce((all, { total }) => all + total, 0);
  const failed = sum(commands.filter(({ outcome }) => outcome === "failed"));
  return {
    label: t("Commands in this server"),
    value: t("{run} run, {failed} failed", { run: sum(commands), failed }),
  };
}
