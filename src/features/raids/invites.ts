import { day, type GuildContext, localValue, minute, reportFailure, second } from "edgewise";
import { isTransient } from "edgewise/errors";
import { assertBotHasPermissions, checkRoleHierarchy, computePermissions } from "edgewise/members";
import type { HasStorage } from "edgewise/storage";
import { raidModeSettings } from "./settings.ts";
import { getActiveRaid, getLatestRaid, updateRaid } from "./store.ts";

// Discord's pause has an end time of its own, so invites resume even if the bot is down when raid mode ends.

interface Pause {
  /** The end time that was last asked for, once it has been dealt with. */
  readonly wanted?: number;
  /** The end time that Discord had afterwards, or 0 if invites weren't paused. */
  readonly actual: number;
  /** The end times that we have sent. Any other was set by someone else. */
  readonly sent: readonly number[];
  /** The end of a shorter pause that ours replaced. */
  readonly replaced?: number;
  /** Staff changed our pause in Discord, so it is left alone from then on. */
  readonly isOverridden?: boolean;
}

const storedPause = localValue<Pause>("raids.invite-pause", { lifetime: day });

export function areInvitesPaused(ctx: HasStorage): boolean {
  return (storedPause.get(ctx)?.actual ?? 0) > Date.now();
}

/** Pauses or resumes invites to match raid mode. It notes any problem, and throws only if trying again could help. */
export function syncInvites(ctx: GuildContext): Promise<void> {
  return ctx.lock("raids/invites", async () => {
    const raid = getActiveRaid(ctx);
    const shouldPause = raid && raid.kind !== "surge" && ctx.settings.get(raidModeSettings).actions.includes("pause");
    let inviteProblem: string | undefined;
    try {
      await (shouldPause ? pauseInvites(ctx, raid.endsAt) : resumeInvites(ctx));
    } catch (error) {
      inviteProblem = reportFailure(ctx, error);
      if (isTransient(error)) throw error;
    } finally {
      const latest = getLatestRaid(ctx);
      if (latest) updateRaid(ctx, latest, () => ({ inviteProblem }));
    }
  });
}

async function pauseInvites(ctx: GuildContext, until: number): Promise<void> {
  // Rounded up, so that a raid whose end moves with every join takes one call a minute.
  const wanted = Math.ceil(until / minute) * minute;
  const pause = storedPause.get(ctx) ?? { actual: 0, sent: [] };
  if (pause.wanted === wanted || pause.isOverridden) return;
  await checkRoleHierarchy(ctx, ({ server, bot }) =>
    assertBotHasPermissions(computePermissions(server, bot), ["ManageGuild"]),
  );

  const current = await fetchActions(ctx);
  const isOurs = isSentByUs(pause, current.invites);
  const isOverridden = !isOurs && areInvitesPaused(ctx) && current.invites !== pause.actual;
  if (isOverridden || current.invites >= wanted) {
    return storedPause.set(ctx, { ...pause, wanted, actual: current.invites, isOverridden });
  }
  // Stored first, in case the response is lost.
  const attempt = { ...pause, sent: [...pause.sent, wanted], replaced: isOurs ? pause.replaced : current.invites };
  storedPause.set(ctx, attempt);
  await sendActions(ctx, { ...current, invites: wanted });
  storedPause.set(ctx, { ...attempt, wanted, actual: wanted });
}

/** Ends the pause if it is still ours, and brings back the one that it replaced. */
async function resumeInvites(ctx: GuildContext): Promise<void> {
  const pause = storedPause.get(ctx);
  if (!pause) return;
  if (pause.sent.some((time) => time > Date.now())) {
    const current = await fetchActions(ctx);
    if (isSentByUs(pause, current.invites)) await sendActions(ctx, { ...current, invites: pause.replaced ?? 0 });
  }
  storedPause.delete(ctx);
}

function isSentByUs({ sent }: Pause, time: number): boolean {
  return sent.some((each) => Math.abs(each - time) < second);
}

/** When invites and DMs resume, or 0. */
interface IncidentActions {
  readonly invites: number;
  readonly dms: number;
}

async function fetchActions({ discord, guildId }: GuildContext): Promise<IncidentActions> {
  const { incidents_data: data } = await discord.guilds.get(guildId);
  const parse = (time?: string | null): number => (time ? Date.parse(time) : 0);
  return { invites: parse(data?.invites_disabled_until), dms: parse(data?.dms_disabled_until) };
}

/** It always sends both, because Discord doesn't document what happens to an action that is left out. */
async function sendActions({ discord, guildId }: GuildContext, { invites, dms }: IncidentActions): Promise<void> {
  const format = (time: number): string | null => (time > Date.now() ? new Date(time).toISOString() : null);
  await discord.guilds.editIncidentActions(guildId, {
    invites_disabled_until: format(invites),
    dms_disabled_until: format(dms),
  });
}
