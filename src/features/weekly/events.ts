import { type EventHandlers, type GuildContext, tryOrLog } from "edgewise";
import { cacheName } from "edgewise/members";
import { runIfChatActivity } from "edgewise/messages";
import { getLocalDate } from "edgewise/time";
import { planNextPost, postSummary } from "./jobs.ts";
import { featureId, weeklySettings } from "./settings.ts";
import { addActivity } from "./store.ts";
import { countVoiceChange, startCounting, stopCounting } from "./voice-time.ts";

export const weeklyEvents: EventHandlers = {
  messageCreate(ctx, message) {
    return runIfChatActivity(ctx, message, ctx.settings.get(weeklySettings).ignoredChannels, () => {
      cacheName(ctx, message.author);
      const date = getLocalDate(ctx.settings.timeZone, message.at);
      return addActivity(ctx, { measure: "messages", date, userId: message.author.id }, 1);
    });
  },
  memberVoiceChange: countVoiceChange,
  // Events were lost and there is no list of who is in voice, so anyone may have left.
  catchUp: (ctx, { voiceStates, lastHeardAt, at }) => voiceStates === null && stopCounting(ctx, lastHeardAt, at),
};

export function applySettings(ctx: GuildContext): void {
  const due = planNextPost(ctx);
  const counting = ctx.settings.isOn(featureId) ? startCounting(ctx, Date.now()) : stopCounting(ctx, Date.now());
  void tryOrLog(ctx, Promise.all([counting, due && postSummary.schedule(ctx, {}, due)]));
}
