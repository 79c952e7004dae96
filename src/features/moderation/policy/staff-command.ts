import { type GuildContext, job, localValue, type StatusLine } from "edgewise";
import { registerServerCommands } from "edgewise/commands";
import { scheduleInBackground, serversWithSetting, staggerAcrossGuilds } from "edgewise/jobs";
import { staffSettings } from "./settings.ts";
import { describeStaffCommand } from "./staff-field.ts";

/** The grants for which `/mod` was last scheduled to be registered. */
const lastGranted = localValue<string>("moderation.staff-command");

/** Cron also runs this, because a new release or a restored backup can change what `/mod` must offer. */
export const registerStaffCommand = job({
  name: "moderation.register-staff-command",
  plan: async (ctx) => staggerAcrossGuilds(await serversWithSetting(ctx, staffSettings, "staffRoles")),
  run: (ctx) => registerServerCommands(ctx),
});

/** Updates `/mod` if the granted commands have changed. */
export function syncStaffCommand(ctx: GuildContext): void {
  const roles = ctx.settings.isOn("moderation") ? ctx.settings.get(staffSettings).staffRoles : [];
  const granted = roles.flatMap(({ commands }) => commands).join();
  if (granted === (lastGranted.get(ctx) ?? "")) return;
  lastGranted.set(ctx, granted);
  scheduleInBackground(ctx, (scheduler) => registerStaffCommand.schedule(scheduler, {}));
}

export async function buildStaffStatus(ctx: GuildContext): Promise<StatusLine[]> {
  const value = await describeStaffCommand(ctx);
  return value ? [{ label: ctx.t("Staff roles"), value }] : [];
}
