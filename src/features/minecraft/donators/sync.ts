import {
  type Button,
  button,
  type Component,
  type Guards,
  type GuildContext,
  hour,
  job,
  localValue,
  type Message,
  mention,
  reportFailure,
  row,
  tryOrLog,
  update,
} from "edgewise";
import { serversWithSetting, staggerAcrossGuilds } from "edgewise/jobs";
import { hasServerPermission, memberScan } from "edgewise/members";
import * as z from "zod";
import { assertStaff, donatorSettings, isDonatorSyncOn } from "../settings.ts";
import { approve, approved, askStaff } from "./approval.ts";
import type { Findings } from "./plan.ts";
import { isSyncOutdated, removalAllowance, roleChanges } from "./queue.ts";
import { advanceSurvey, fetchDonatorList, getSurveyVersion } from "./survey.ts";
import { questionView } from "./views.ts";

/** While a complete scan of the same list is stored, members are not listed. Its expiry causes the hourly survey. */
const scan = memberScan<Findings>("minecraft.donators.scan", { lifetime: hour });

/** Cron plans it every hour, and it schedules itself in between, so that Postgres can sleep. */
export const syncDonators = job({
  name: "minecraft.sync-donators",
  plan: async (ctx) => staggerAcrossGuilds(await serversWithSetting(ctx, donatorSettings, "tiers")),
  async run(ctx): Promise<Date | undefined> {
    if (!isDonatorSyncOn(ctx)) return undefined;
    try {
      const resumeAt = await advanceSync(ctx);
      if (resumeAt) return resumeAt;
    } catch (error) {
      // Wait for the usual interval, instead of calling a Minecraft server that is down again within seconds.
      ctx.log.warn("The donator sync failed and will run again at its next interval", {
        reason: reportFailure(ctx, error),
      });
    }
    return new Date(Date.now() + ctx.settings.get(donatorSettings).interval);
  },
});

/**
 * The first pass over the members adds roles and counts the removals. If that count is safe or approved, a second pass
 * removes at most that many roles. Returns when to continue, or nothing if there is no more to do.
 */
async function advanceSync(ctx: GuildContext): Promise<Date | undefined> {
  if (isSyncOutdated.get(ctx)) {
    scan.reset(ctx);
    roleChanges.clear(ctx);
    isSyncOutdated.delete(ctx);
  }
  const list = await fetchDonatorList(ctx);
  const saved = scan.get(ctx);
  if (saved?.version !== getSurveyVersion(list, "removals")) {
    const isSameSurvey = saved?.version === getSurveyVersion(list, "additions");
    if (!isSameSurvey) roleChanges.clear(ctx);
    const { result, resumeAt } = await advanceSurvey(ctx, scan, list, "additions");
    if (resumeAt || result.removals === 0) return resumeAt;
    const isNewCount = !(isSameSurvey && saved.isComplete);
    if (isNewCount) removalAllowance.set(ctx, result.removals);
    if (result.needsApproval && !approved.get(ctx, result.signature)) {
      if (isNewCount) ctx.log.warn("Removing donator roles needs staff approval", { removals: result.removals });
      await askStaff(ctx, result, () => buildQuestion(ctx, result));
      return undefined;
    }
  }
  return (await advanceSurvey(ctx, scan, list, "removals")).resumeAt;
}

/** Starts over, and surveys the members even if the list has not changed. */
function syncNow(ctx: GuildContext): Promise<void> {
  isSyncOutdated.set(ctx, true);
  return syncDonators.schedule(ctx, {});
}

const lastSyncedSettings = localValue<string>("minecraft.donators.settings");

/** Runs after any settings are saved, and starts a sync if the donator settings are the ones that changed. */
export function syncIfSettingsChanged(ctx: GuildContext): void {
  const current = isDonatorSyncOn(ctx) ? JSON.stringify(ctx.settings.get(donatorSettings)) : "";
  if (current === (lastSyncedSettings.get(ctx) ?? "")) return;
  lastSyncedSettings.set(ctx, current);
  if (isDonatorSyncOn(ctx)) void tryOrLog(ctx, syncNow(ctx));
}

const staffOnly: Guards = {
  async check(ctx) {
    if (!(await hasServerPermission(ctx, "ManageRoles"))) await assertStaff(ctx, "ManageRoles");
  },
};

const approvalState = z.object({ signature: z.string() });

export const applyButton: Button<typeof approvalState> = button({
  name: "donators.apply",
  ...staffOnly,
  state: approvalState,
  async run(ctx, { signature }) {
    approve(ctx, signature);
    await syncNow(ctx);
    const user = mention.user(ctx.user.id);
    return update(
      ctx.t(
        "{user} started the donator sync. Discord allows about one role change per second, so it may take a while.",
        { user },
      ),
    );
  },
});

const keepButton = button({
  name: "donators.keep",
  ...staffOnly,
  run(ctx) {
    const user = mention.user(ctx.user.id);
    return update(
      ctx.t("{user} chose to keep the donator roles. You can remove them later with `/donators sync`.", { user }),
    );
  },
});

export const syncButtons: readonly Component[] = [applyButton, keepButton];

async function buildQuestion(ctx: GuildContext, findings: Findings): Promise<Message> {
  const remove = applyButton.view(ctx, findings, { label: ctx.t("Remove roles"), style: "danger" });
  const keep = keepButton.view(ctx, {}, { label: ctx.t("Keep roles") });
  return { ...(await questionView(ctx, findings)), components: [row(remove, keep)] };
}
