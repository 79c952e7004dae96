import { type APIOverwrite, RESTJSONErrorCodes as Code, PermissionFlagsBits } from "discord-api-types/v10";
import { DiscordError, type GuildContext, ignoreDiscordErrors, type Permission } from "edgewise";
import { callsLeft } from "edgewise/jobs";
import { computePermissions, findMissingPermissions, type RoleHierarchy } from "edgewise/members";
import { listChanges } from "./overwrites.ts";

/** Several channels are updated at once, and each of their calls may be retried. */
export const reservedCalls = 12;

const allPermissions = Object.keys(PermissionFlagsBits).filter(
  (name): name is Permission => name in PermissionFlagsBits,
);

export interface OverwriteUpdate {
  readonly channelId: string;
  readonly from: readonly APIOverwrite[];
  readonly to: readonly APIOverwrite[];
  /** Decides the order of the calls, so that the bot is never locked out, even for a moment. */
  readonly direction: "lock" | "unlock";
  readonly reason: string;
}

export type WriteResult =
  | { readonly status: "done" | "out-of-calls" }
  | {
      readonly status: "refused";
      /** The channel's overwrites after the calls that went through. */
      readonly current: readonly APIOverwrite[];
      /** The permissions that the bot needs. If there are none, `error` is the only explanation. */
      readonly missing: readonly Permission[];
      readonly error?: DiscordError;
    };

/** Changes a channel's overwrites: in one call if the bot is allowed to, and otherwise one at a time. */
export async function writeOverwrites(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  update: OverwriteUpdate,
): Promise<WriteResult> {
  const { channelId, from, to, direction, reason } = update;
  const { server, bot } = hierarchy;
  const changed = listChanges(from, to).map(({ after }) => after);
  const removed = from.filter(({ id }) => !to.some((kept) => kept.id === id));
  if (changed.length + removed.length === 0) return { status: "done" };

  const inChannel = computePermissions(server, bot, from);
  const missing = findMissingPermissions(inChannel, ["ManageRoles"]);
  if (missing.length > 0) return { status: "refused", current: from, missing };

  const listUnheld = ({ allow, deny }: APIOverwrite): Permission[] => {
    const used = allPermissions.filter((name) => (BigInt(allow) | BigInt(deny)) & PermissionFlagsBits[name]);
    return findMissingPermissions(computePermissions(server, bot), used);
  };
  const canReplaceAll =
    findMissingPermissions(inChannel, ["ManageChannels"]).length === 0 && to.every((one) => !listUnheld(one).length);
  if (canReplaceAll && changed.length + removed.length > 1) {
    const replace = ctx.discord.channels.edit(channelId, { permission_overwrites: [...to] }, { reason });
    if (!(await findRefusal(replace))) return { status: "done" };
  }

  // The calls stop at the first refusal, so the ones that Discord is likely to refuse come last.
  const rank = (overwrite: APIOverwrite): number => {
    if (overwrite.id === bot.id) return direction === "lock" ? -2 : 2;
    if (overwrite.id === server.id) return -1;
    return Math.min(listUnheld(overwrite).length, 1);
  };
  const current = new Map(from.map((overwrite) => [overwrite.id, overwrite]));
  for (const overwrite of [...changed, ...removed].sort((a, b) => rank(a) - rank(b))) {
    if (callsLeft() < reservedCalls) return { status: "out-of-calls" };
    const { id, ...body } = overwrite;
    const isRemoved = removed.includes(overwrite);
    const call = isRemoved
      ? ctx.discord.channels.deletePermissionOverwrite(channelId, id, { reason })
      : ctx.discord.channels.editPermissionOverwrite(channelId, id, body, { reason });
    // The role may have been deleted in the meantime.
    const error = await findRefusal(ignoreDiscordErrors(call, Code.UnknownPermissionOverwrite, Code.UnknownRole));
    if (error) {
      const unheld = error.code === Code.MissingPermissions ? listUnheld(overwrite) : [];
      return { status: "refused", current: [...current.values()], missing: unheld, error };
    }
    if (isRemoved) current.delete(id);
    else current.set(id, overwrite);
  }
  return { status: "done" };
}

/** Returns the error if Discord refuses the call. An outage is thrown, so that the step is retried. */
export async function findRefusal(call: Promise<unknown>): Promise<DiscordError | undefined> {
  try {
    await call;
    return undefined;
  } catch (error) {
    if (error instanceof DiscordError && !error.isTransient) return error;
    throw error;
  }
}
