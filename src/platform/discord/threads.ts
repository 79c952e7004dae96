import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import type { Discord } from "./client.ts";
import { hasDiscordCode, ignoreDiscordErrors } from "./errors.ts";

/** Discord's codes for a thread that is archived or locked. */
export const closedThreadCodes: readonly Code[] = [Code.InvalidActionOnArchivedThread, Code.ThreadLocked];

/** Makes a change to an old message, and reopens its thread first if that has been archived. */
export async function withThreadReopened<T>(discord: Discord, channelId: string, change: () => Promise<T>): Promise<T> {
  try {
    return await change();
  } catch (error) {
    if (!hasDiscordCode(error, Code.InvalidActionOnArchivedThread)) throw error;
    const opened = await ignoreDiscordErrors(
      discord.channels.edit(channelId, { archived: false }),
      Code.MissingPermissions,
    );
    if (!opened) throw error;
    return change();
  }
}
