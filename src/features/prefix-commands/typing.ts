import { type GuildContext, second, tryOrLog } from "edgewise";
import { waitAtMost } from "edgewise/time";

/** A command that finishes sooner than this needs no typing indicator, which saves a call to Discord. */
const firstDelay = second;
/** Discord shows the indicator for 10 seconds. */
const repeatDelay = 8 * second;

/** Shows the typing indicator until slow work has finished. */
export async function whileTyping<T extends object>(
  ctx: GuildContext,
  channelId: string,
  work: Promise<T>,
): Promise<T> {
  let result = await waitAtMost(firstDelay, work);
  while (!result) {
    const typing = tryOrLog(ctx, ctx.discord.channels.showTyping(channelId));
    result = await waitAtMost(repeatDelay, work);
    // An indicator that arrived after the answer would stay for its full 10 seconds.
    if (!(await waitAtMost(second, typing))) return work;
  }
  return result;
}
