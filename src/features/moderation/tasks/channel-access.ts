import { type Channel, findChannel, type MemberContext, mention, UserError } from "edgewise";
import { assertCanUseCommand, buildMemberContext } from "edgewise/commands";
import { fetchRoleHierarchy } from "edgewise/members";

/**
 * The moderator's context in the channel that a command is aimed at, whose `channel` is freshly fetched. The guards only
 * cover the channel where the command was run, so this checks that they may use it in this one too.
 */
export async function enterChannel(ctx: MemberContext, commandName: string, { id }: Channel): Promise<MemberContext> {
  const [hierarchy, channel] = await Promise.all([fetchRoleHierarchy(ctx), findChannel(ctx, id)]);
  const inChannel = await buildMemberContext(ctx, hierarchy, ctx.user, channel);
  if (!inChannel) throw new UserError("You can't see {channel}.", { channel: mention.channel(id) });
  assertCanUseCommand(inChannel, commandName);
  return inChannel;
}
