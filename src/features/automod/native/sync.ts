import type { APIAutoModerationRule } from "discord-api-types/v10";
import { colors, DiscordError, type GuildContext, job, memoryValue, tryOrLog, withServerLocale } from "edgewise";
import { listPersistedEntries, scheduleInBackground, serversWithSetting, staggerAcrossGuilds } from "edgewise/jobs";
import * as z from "zod";
import { alertStaff } from "../../moderation/index.ts";
import { automodSettings } from "../settings.ts";
import { listWantedTriggers, type PlannedRule, planRules } from "./plan.ts";
import { hashRule, type RuleRecord, type RuleRecords, recordsName, ruleRecords } from "./records.ts";

/** Moving one role updates every role that it passes, and one run covers them all. */
const getQueue = memoryValue(() => ({ isScheduled: false }));

/** Cron runs it too, which covers settings files, changes made in Discord, and servers without a companion. */
export const syncJob = job({
  name: "automod.sync-discord-rules",
  async plan(ctx) {
    const [configured, withRules] = await Promise.all([
      serversWithSetting(ctx, automodSettings, "preset"),
      listPersistedEntries(ctx, recordsName, z.unknown()),
    ]);
    return staggerAcrossGuilds([...new Set([...configured, ...withRules.map(({ guildId }) => guildId)])]);
  },
  run: (ctx) => ctx.lock("automod/discord-rules", () => sync(ctx)),
});

/** Brings the Discord AutoMod rules that we manage in line with the settings, in the background. */
export function syncNativeRules(ctx: GuildContext): void {
  const queue = getQueue(ctx);
  if (queue.isScheduled || !(ctx.settings.isSaved(automodSettings) || ruleRecords.get(ctx))) return;
  queue.isScheduled = true;
  scheduleInBackground(ctx, (scheduler) => syncJob.schedule(scheduler, {}));
}

async function sync(ctx: GuildContext): Promise<void> {
  getQueue(ctx).isScheduled = false;
  const isWanted = listWantedTriggers(ctx).length > 0;
  if (isWanted && !ruleRecords.get(ctx)) {
    // Postgres is awake from saving the settings. Telling it now means that no wipe can leave rules behind.
    ruleRecords.set(ctx, {});
    void tryOrLog(ctx, ctx.outbox.flush());
  }
  const { obstacle, rules, surplus } = await planRules(ctx);
  if (obstacle === "permission") return;

  for (const rule of surplus) await removeRule(ctx, rule);
  const records: RuleRecords = {};
  for (const rule of rules) {
    const known = ruleRecords.get(ctx);
    records[rule.kind] = rule.state === "current" ? known?.[rule.kind] : await saveRule(ctx, rule);
    ruleRecords.set(ctx, { ...known, ...records });
  }
  if (isWanted) ruleRecords.set(ctx, records);
  else if (ruleRecords.get(ctx)) ruleRecords.delete(ctx);

  const restored = rules.filter(({ kind, state }) => state === "tampered" && records[kind]?.saved);
  if (restored.length > 0) await reportRestored(ctx, restored);
}

async function saveRule(ctx: GuildContext, { kind, body, hash, existing }: PlannedRule): Promise<RuleRecord> {
  const { discord, guildId } = ctx;
  const { trigger_type: _, ...changes } = body;
  try {
    const rule = existing
      ? await discord.guilds.editAutoModerationRule(guildId, existing.id, changes, getReason(ctx))
      : await discord.guilds.createAutoModerationRule(guildId, body, getReason(ctx));
    return { sent: hash, saved: { id: rule.id, hash: await hashRule(rule) } };
  } catch (error) {
    if (!isRefusedByDiscord(error)) throw error;
    ctx.log.warn("Discord refused an AutoMod rule", { kind, error });
    // The old version may block what the settings now allow.
    if (existing) await removeRule(ctx, existing);
    return { sent: hash };
  }
}

async function removeRule(ctx: GuildContext, { id, enabled }: APIAutoModerationRule): Promise<void> {
  const { discord, guildId } = ctx;
  try {
    await discord.guilds.deleteAutoModerationRule(guildId, id, getReason(ctx));
  } catch (error) {
    if (!isRefusedByDiscord(error)) throw error;
    // A Community server's mention rule can't be deleted, but it can be turned off.
    if (enabled && error.status !== 404) {
      await discord.guilds.editAutoModerationRule(guildId, id, { enabled: false }, getReason(ctx));
    }
  }
}

function isRefusedByDiscord(error: unknown): error is DiscordError {
  return error instanceof DiscordError && !error.isTransient;
}

function getReason(ctx: GuildContext): { reason: string } {
  return { reason: withServerLocale(ctx).t("Keeping this rule in line with the automod settings") };
}

async function reportRestored(ctx: GuildContext, rules: readonly PlannedRule[]): Promise<void> {
  const { t } = withServerLocale(ctx);
  const description = t(
    "Someone edited or deleted my AutoMod rules in Server Settings, so I restored them: {rules}. To change what they block, or to stop using them, open `/config` and choose Automod. Rules that you create yourself are never changed.",
    { rules: { list: rules.map(({ body }) => `**${body.name}**`) } },
  );
  await alertStaff(ctx, { embeds: [{ description, color: colors.caution }] });
}
