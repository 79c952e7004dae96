import {
  command,
  type GuildContext,
  group,
  mention,
  minute,
  option,
  postChannelTypes,
  postingPermissions,
  tryOrLog,
  UserError,
  withServerLocale,
} from "edgewise";
import { computePermissions, findMissingPermissions, refreshRoleHierarchy } from "edgewise/members";
import { assertUsableChannel } from "edgewise/messages";
import { listAlertChannels } from "./alert.ts";
import { joinLogPeriod } from "./detection.ts";
import { syncInvites } from "./invites.ts";
import { buildRaidMessage, endRaid, startRaid } from "./raid-mode.ts";
import { detectionSettings, raidModeBounds, raidModeSettings, timeoutBounds } from "./settings.ts";
import { getActiveRaid, getLatestRaid, joinLog, requireRaid, waveMembers } from "./store.ts";
import { describeProtection } from "./views.ts";

const setup = command({
  name: "setup",
  description: "Turn on raid detection",
  permissions: ["ManageGuild"],
  setsUp: true,
  options: {
    channel: option.channel("Where to alert staff (default: the moderation log channel)", postChannelTypes).optional(),
    timeout: option
      .duration("Also time out the new accounts in a raid for this long, such as 1h", timeoutBounds)
      .optional(),
  },
  async run(ctx, { channel, timeout }) {
    const { t, settings, user } = ctx;
    const alertChannel = channel?.id ?? listAlertChannels(ctx)[0];
    if (!alertChannel) throw new UserError("Choose a `channel` where I can alert your staff.");
    const hierarchy = await refreshRoleHierarchy(ctx);
    await assertUsableChannel(ctx, hierarchy, alertChannel, postingPermissions, user);
    const mode = { ...settings.get(raidModeSettings), ...(channel && { alertChannel }), ...(timeout && { timeout }) };
    const detection = { ...settings.get(detectionSettings), detect: true };
    const edits = [
      { section: raidModeSettings, values: mode },
      { section: detectionSettings, values: detection },
    ];
    await settings.saveAll(edits, user.id);

    const missing = findMissingPermissions(computePermissions(hierarchy.server, hierarchy.bot), ["ManageGuild"]);
    const lines = [
      ...describeProtection(ctx),
      t("I'll alert staff in {channel}.", { channel: mention.channel(alertChannel) }),
      mode.timeout === undefined
        ? t("Raid mode won't punish anyone by itself. To change that, set a `timeout`.")
        : t("Raid mode will time out the new accounts in a wave for {length}.", { length: { duration: mode.timeout } }),
      missing.length > 0 &&
        mode.actions.includes("pause") &&
        t("⚠️ To let me pause invites, give my role the Manage Server permission."),
      await describeConnectionProblem(ctx),
    ];
    return `✅ ${lines.filter(Boolean).join("\n")}`;
  },
});

const on = command({
  name: "on",
  description: "Turn on raid mode now",
  help: "If raid protection is set up, the wave also includes everyone who joined in the last 5 minutes.",
  setsUp: true,
  options: {
    duration: option.duration("How long it lasts (default: 30m, maximum: 12 hours)", raidModeBounds).optional(),
  },
  async run(ctx, { duration = 30 * minute }) {
    const now = Date.now();
    const running = getActiveRaid(ctx);
    const recent = (joinLog.get(ctx)?.recent ?? []).filter(
      ({ id, at }) => at > now - joinLogPeriod && (waveMembers.get(ctx, id)?.at ?? 0) < at,
    );
    const start = { kind: "manual", startedAt: now, endsAt: now + duration, startedBy: ctx.user.id } as const;
    const { id } = startRaid(ctx, start, running ? [] : recent);
    // The job does this too, but the reply should say whether it worked.
    const [content] = await Promise.all([
      describeConnectionProblem(ctx),
      tryOrLog(ctx, syncInvites(withServerLocale(ctx))),
    ]);
    return { ...buildRaidMessage(ctx, requireRaid(ctx, id)), content };
  },
});

const off = command({
  name: "off",
  description: "Turn off raid mode. Timeouts that it has already applied stay in place",
  setsUp: true,
  async run(ctx) {
    const raid = getActiveRaid(ctx);
    if (!raid) throw new UserError("Raid mode isn't on.");
    endRaid(ctx, raid, ctx.user.id);
    await tryOrLog(ctx, syncInvites(withServerLocale(ctx)));
    const content = ctx.t(
      "✅ Raid mode is off. Members who weren't punished will now get their join roles and welcomes. To lift the timeouts too, click **Stand down**.",
    );
    return { ...buildRaidMessage(ctx, requireRaid(ctx, raid.id)), content };
  },
});

const status = command({
  name: "status",
  description: "See whether raid mode is on, and what happened in the last raid",
  setsUp: true,
  async run(ctx) {
    const problem = await describeConnectionProblem(ctx);
    const raid = getLatestRaid(ctx);
    const lines = [!getActiveRaid(ctx) && ctx.t("Raid mode is off."), ...describeProtection(ctx), problem];
    return { ...(raid && buildRaidMessage(ctx, raid)), content: lines.filter(Boolean).join("\n") };
  },
});

export const raidCommand = group({
  name: "raid",
  description: "Protect the server from a wave of joins",
  synonyms: ["antiraid", "raidmode", "panic"],
  permissions: ["ModerateMembers"],
  private: true,
  commands: [setup, on, off, status],
});

async function describeConnectionProblem({ t, companion }: GuildContext): Promise<string | undefined> {
  const { online, refusedIntents } = await companion.state();
  if (online && !refusedIntents.includes("members")) return undefined;
  const cause = online
    ? t("⚠️ I can't see who joins until whoever hosts this bot turns on the Server Members Intent.")
    : t("⚠️ I can't see who joins while my live connection to Discord is offline.");
  return `${cause} ${t("Until then, `/raid on` can only pause invites. To ban recent joins, use `/massban` with `joined`.")}`;
}
