import {
  colors,
  type GuildContext,
  type Message,
  mention,
  type Permission,
  reportFailure,
  type StatusLine,
} from "edgewise";
import { computePermissions, fetchRoleHierarchy, findMissingPermissions } from "edgewise/members";
import { assertUsableChannel } from "edgewise/messages";
import { assertCompanion } from "edgewise/status";
import { getLogChannel } from "../moderation/index.ts";
import { formatAction } from "./actions.ts";
import { listDeletionProblems } from "./deletion.ts";
import { type Action, listActiveFilters } from "./filters/index.ts";
import { bulkQueue } from "./incidents/queue.ts";
import { describeNativeRules } from "./native/index.ts";
import { presetLabels } from "./presets.ts";
import { automodSettings, resolveFilters } from "./settings.ts";

const permissionByAction: Readonly<Partial<Record<Action["kind"], Permission>>> = {
  timeout: "ModerateMembers",
  kick: "KickMembers",
  ban: "BanMembers",
};

/** The permissions that the filters need with the current settings. */
export function listNeededPermissions({ settings }: Pick<GuildContext, "settings">): Permission[] {
  const needed = Object.entries(resolveFilters(settings)?.actions ?? {}).flatMap(
    ([filter, action]): (Permission | undefined)[] =>
      action ? [filter === "names" ? "ManageNicknames" : "ManageMessages", permissionByAction[action.kind]] : [],
  );
  return [...new Set(needed)].filter((permission) => permission !== undefined);
}

/** Says what automod catches, what it does about it, and what is keeping it from working. */
export async function buildStatusView(ctx: GuildContext): Promise<Message> {
  const { t, settings } = ctx;
  const { preset, watchMode } = settings.get(automodSettings);
  if (preset === "off") {
    return { content: t("Automod is off. To protect this server, use `/automod preset level:standard`.") };
  }
  const [problems, native] = await Promise.all([listProblems(ctx), describeNativeRules(ctx)]);
  const logChannel = getLogChannel(ctx);
  const filters = listActiveFilters(t, settings).map(
    ({ filter, description, action }) => `- ${description} → **${formatAction(t, action, filter)}**`,
  );
  const description = [
    watchMode &&
      t(
        "**Watch mode is on.** I only report what I would have done. To start enforcing, use `/automod watch enabled:False`.",
      ),
    filters.join("\n"),
    describeExemptions(ctx),
    logChannel && t("Incidents are posted in {channel}.", { channel: mention.channel(logChannel) }),
    native.join("\n"),
    problems.map((problem) => `⚠️ ${problem}`).join("\n"),
    `-# ${t("To adjust a filter or add blocked words, use `/config`.")}`,
  ];
  const title = t("Automod is on: {preset}", { preset: t.declared(presetLabels[preset]) });
  const color = problems.length > 0 || watchMode ? colors.caution : colors.good;
  return { embeds: [{ title, description: description.filter(Boolean).join("\n\n"), color }] };
}

/** The rows of `/status`. */
export function listStatusLines(ctx: GuildContext): StatusLine[] {
  const { t } = ctx;
  const problems = listDeletionProblems(ctx).map((problem) => ({ label: t("Automod"), value: `⚠️ ${problem}` }));
  return bulkQueue.size(ctx) > 0 ? [...problems, bulkQueue.status(ctx, t("Automod punishments"))] : problems;
}

function describeExemptions({ t, settings }: GuildContext): string {
  const { exemptStaff, exemptRoles, exemptChannels } = settings.get(automodSettings);
  const list = [
    t("bots"),
    ...(exemptStaff ? [t("staff")] : []),
    ...exemptRoles.map(mention.role),
    ...exemptChannels.map(mention.channel),
  ];
  return t("Exempt: {exempt}.", { exempt: { list } });
}

async function listProblems(ctx: GuildContext): Promise<string[]> {
  const { t } = ctx;
  const hierarchy = await fetchRoleHierarchy(ctx);
  const missing = findMissingPermissions(
    computePermissions(hierarchy.server, hierarchy.bot),
    listNeededPermissions(ctx),
  );
  const logChannel = getLogChannel(ctx);
  const checksNames = listActiveFilters(t, ctx.settings).some(({ filter }) => filter === "names");
  const explain = (check: Promise<void>): Promise<string | undefined> =>
    check.then(
      () => undefined,
      (error: unknown) => reportFailure(ctx, error),
    );
  const [messages, names, log] = await Promise.all([
    explain(assertCompanion(ctx, ["messageContent", "serverEvents"])),
    checksNames && explain(assertCompanion(ctx, ["members"])),
    logChannel && explain(assertUsableChannel(ctx, hierarchy, logChannel, ["SendMessages", "EmbedLinks"])),
  ]);
  const problems = [
    messages && t("I can't fully check messages yet. {problem}", { problem: messages }),
    !messages && names && t("I can't check names yet. {problem}", { problem: names }),
    missing.length > 0 &&
      t("Give my role {permissions} in Server Settings → Roles.", { permissions: { permissions: missing } }),
    !logChannel && t("There's no log channel, so you won't see what automod catches. Choose one with `/setlog`."),
    log && t("I can't post incidents in the log channel. {problem}", { problem: log }),
    ...listDeletionProblems(ctx),
  ];
  return problems.filter((problem): problem is string => Boolean(problem));
}
