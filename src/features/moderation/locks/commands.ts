import {
  type Channel,
  chatChannelTypes,
  command,
  day,
  type Guards,
  type MemberContext,
  mention,
  option,
  UserError,
} from "edgewise";
import { actInServer, assertCanUseCommand } from "edgewise/commands";
import { fetchRoleHierarchy } from "edgewise/members";
import { getChannelLocation, threadTypes } from "edgewise/messages";
import { logReasonOption } from "../commands/options.ts";
import { reserveDrasticActions } from "../policy/limit.ts";
import { buildAuditReason } from "../tasks/actor.ts";
import { enterChannel } from "../tasks/channel-access.ts";
import { beginLocking, lockTask } from "./lock.ts";
import { canHoldNotice } from "./notice.ts";
import { listChannelsToRestore, listLockedChannels, lockChanges, locks } from "./store.ts";
import { beginSync } from "./sync.ts";
import { unlockTask } from "./unlock.ts";
import { formatChannels } from "./views.ts";

const guards: Guards = { permissions: ["ManageChannels"], botPermissions: ["ManageRoles"] };

const lockableTypes = [...chatChannelTypes, ...threadTypes];

const scope = option
  .choice("Whether to include the whole server (default: one channel)", {
    channel: "One channel",
    server: "Whole server",
  })
  .default("channel");

interface TargetOptions {
  readonly scope: "channel" | "server";
  readonly channel: Channel | undefined;
}

function validate({ scope, channel }: TargetOptions): void {
  if (scope === "server" && channel) throw new UserError("Choose either a channel or the whole server, not both.");
}

/** Checks that the moderator may use the command there. Returns the channel, or nothing for the whole server. */
async function resolveTarget(ctx: MemberContext, name: string, options: TargetOptions): Promise<Channel | undefined> {
  if (options.scope === "channel") return (await enterChannel(ctx, name, options.channel ?? ctx.channel)).channel;
  // Being allowed to manage this one channel isn't enough.
  assertCanUseCommand(actInServer(ctx, await fetchRoleHierarchy(ctx), ctx.user), name);
  return undefined;
}

export const lock = command({
  name: "lock",
  description: "Stop members from sending messages in a channel or the whole server. Staff can still talk",
  help: "A lock also covers threads, forum posts, reactions and voice. `/unlock` puts the permissions back as they were.\n- `/lock`\n- `/lock channel:#general duration:10m`\n- `/lock scope:server reason:Raid`",
  synonyms: ["lockdown"],
  prefix: { firstWords: { all: "server" }, refusesFirst: true },
  ...guards,
  private: true,
  options: {
    scope,
    channel: option.channel("The channel or thread to lock (default: this one)", lockableTypes).optional(),
    duration: option.duration("How long the lock lasts, such as 10m or 2h", { max: 30 * day }).optional(),
    reason: option.string("The reason, which is shown in the channel and in the log", { max: 1000 }).optional(),
  },
  validate,
  async run(ctx, { duration, reason, ...options }) {
    const channel = await resolveTarget(ctx, "lock", options);
    const reservation = channel ? undefined : await reserveDrasticActions(ctx);
    const noticeChannel = channel ?? ctx.channel;
    const noticeChannelId = canHoldNotice(noticeChannel) ? noticeChannel.id : undefined;
    const request = { channelId: channel?.id, duration, noticeChannelId, moderator: ctx.user, reason };
    return lockTask.reply(ctx, ({ id }) => ({ ...beginLocking(ctx, id, request), reservation }));
  },
});

export const unlock = command({
  name: "unlock",
  description: "Unlock a channel or the whole server, and restore its permissions",
  prefix: { firstWords: { all: "server" }, refusesFirst: true },
  ...guards,
  private: true,
  options: {
    scope,
    channel: option.channel("The channel or thread to unlock (default: this one)", lockableTypes).optional(),
    reason: logReasonOption,
  },
  validate,
  async run(ctx, { reason, ...options }) {
    const channel = await resolveTarget(ctx, "unlock", options);
    if (channel) assertChannelIsLocked(ctx, channel);
    else assertServerIsLocked(ctx);
    const actor = { moderator: ctx.user, reason };
    const sync = beginSync(buildAuditReason(ctx, "unlock", actor));
    const targetId = channel?.id ?? ctx.guildId;
    return unlockTask.reply(ctx, ({ id }) => ({ ...sync, targetId, cause: { actor, caseId: `unlock/${id}` } }));
  },
});

function assertChannelIsLocked(ctx: MemberContext, channel: Channel): void {
  if (locks.get(ctx, channel.id) || lockChanges.get(ctx, channel.id)) return;
  const { parentId } = getChannelLocation(channel);
  if (parentId && lockChanges.get(ctx, parentId)) {
    throw new UserError("That thread is locked because {channel} is. Unlock that channel instead.", {
      channel: mention.channel(parentId),
    });
  }
  throw new UserError("I haven't locked {channel}. If members can't send messages there, check its settings.", {
    channel: mention.channel(channel.id),
  });
}

function assertServerIsLocked(ctx: MemberContext): void {
  if (locks.get(ctx, ctx.guildId) || listChannelsToRestore(ctx, ctx.guildId).length > 0) return;
  const channelIds = listLockedChannels(ctx);
  if (channelIds.length === 0) throw new UserError("The server isn't locked.");
  throw new UserError(
    "The server isn't locked. These channels were locked separately, so unlock each one: {channels}.",
    {
      channels: formatChannels(ctx.t, channelIds),
    },
  );
}
