import * as z from "zod";
import {
  type Button,
  button,
  type Component,
  type Guards,
  type GuildContext,
  hasServerPermission,
  type Job,
  job,
  localValue,
  type Message,
  mention,
  reportFailure,
  row,
  serversWithSetting,
  staggerAcrossGuilds,
  tryOrLog,
  update,
} from "../../../framework/index.ts";
import { assertStaff, donatorSettings, featureId } from "../settings.ts";
import { approve, askStaff } from "./approval.ts";
import type { Findings } from "./plan.ts";
import { advanceRound, startOver } from "./round.ts";
import { questionView } from "./views.ts";

/** Cron plans it every hour, and it re-arms itself in between, so that Postgres can sleep. */
export const syncDonators: Job<object> = job({
  name: "minecraft.sync-donators",
  payload: z.object({}),
  plan: async (ctx) => staggerAcrossGuilds(await serversWithSetting(ctx, donatorSettings, "tiers")),
  async run(ctx) {
    if (!isSyncing(ctx)) return undefined;
    try {
      if (await advanceRound(ctx, async (findings) => askStaff(ctx, findings, await questionOf(ctx, findings))))
        return new Date();
    } catch (error) {
      // Not thrown, or a Minecraft server that is down would be asked again within seconds.
      ctx.log.warn("Donator sync skipped a round", { reason: reportFailure(ctx, error) });
    }
    return new Date(Date.now() + ctx.settings.get(donatorSettings).interval);
  },
});

function isSyncing({ settings }: GuildContext): boolean {
  return settings.isOn(featureId) && settings.get(donatorSettings).tiers.length > 0;
}

function syncNow(ctx: GuildContext): Promise<void> {
  startOver(ctx);
  return syncDonators.schedule(ctx, {});
}

const settingsInForce = localValue<string>("minecraft.donators.settings");

/** Starts the sync at once if it is its own settings that changed. */
export function followSettings(ctx: GuildContext): void {
  const current = isSyncing(ctx) ? JSON.stringify(ctx.settings.get(donatorSettings)) : "";
  if (current === (settingsInForce.get(ctx) ?? "")) return;
  settingsInForce.set(ctx, current);
  if (isSyncing(ctx)) void tryOrLog(ctx, syncNow(ctx));
}

const mayDecide: Guards = {
  async check(ctx) {
    if (!(await hasServerPermission(ctx, "ManageRoles"))) await assertStaff(ctx, "ManageRoles");
  },
};

const removalsSeen = z.object({ signature: z.string() });

export const goAhead: Button<typeof removalsSeen> = button({
  name: "donators.apply",
  ...mayDecide,
  state: removalsSeen,
  async run(ctx, { signature }) {
    approve(ctx, signature);
    await syncNow(ctx);
    return update(
      ctx.t("{user} started the donator sync. Discord allows about one role change a second.", {
        user: mention.user(ctx.user.id),
      }),
    );
  },
});

const keepRoles = button({
  name: "donators.keep",
  ...mayDecide,
  run: ({ t, user }) =>
    update(
      t("{user} chose to keep the donator roles. `/donators sync` can remove them later.", {
        user: mention.user(user.id),
      }),
    ),
});

export const syncButtons: readonly Component[] = [goAhead, keepRoles];

async function questionOf(ctx: GuildContext, findings: Findings): Promise<Message> {
  const remove = goAhead.view(ctx, findings, { label: ctx.t("Remove the roles"), style: "danger" });
  const keep = keepRoles.view(ctx, {}, { label: ctx.t("Keep them") });
  return { ...(await questionView(ctx, findings)), components: [row(remove, keep)] };
}
