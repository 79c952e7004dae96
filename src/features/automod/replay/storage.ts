import type { MemberContext } from "edgewise";
import { recentMessages, recentMessagesSettings } from "../../recent-messages/index.ts";

/** Whether every channel's messages are being stored for replay. The event log may store some regardless. */
export function isReplayOn({ settings }: MemberContext): boolean {
  return settings.isOn(recentMessages) && settings.get(recentMessagesSettings).replay;
}

/** Starts storing messages, and returns a confirmation. */
export async function turnOnReplay(ctx: MemberContext): Promise<string> {
  const { settings, user, t } = ctx;
  const current = settings.get(recentMessagesSettings);
  await settings.save(recentMessagesSettings, { ...current, replay: true }, user.id, { seen: current, t });
  if (!settings.isSwitchedOn(recentMessages)) await settings.switchFeatures({ [recentMessages.id]: true }, user.id);
  return t(
    "Replay is on. From now on I'll keep this server's messages for {duration}. You can change that in `/config`, under Recent messages.",
    { duration: t.duration(current.retention) },
  );
}

/** Explains why there is nothing to replay. */
export async function explainEmptyStore(ctx: MemberContext): Promise<string> {
  const { t, settings } = ctx;
  if (!settings.isOn(recentMessages)) {
    return t(
      "There's nothing to replay, because I don't store this server's messages. Turn on replay, and I'll keep new messages for {duration}.",
      { duration: t.duration(settings.get(recentMessagesSettings).retention) },
    );
  }
  return (await ctx.companion.state()).online
    ? t("No messages are stored yet. Try again once members have been chatting for a while.")
    : t(
        "No messages are stored yet, and I can't store any while my live connection to Discord is offline. Ask whoever hosts this bot to check it.",
      );
}
