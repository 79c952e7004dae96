import type { Feature } from "edgewise";
import { applySettings, expireMessages, hasStoredMessages } from "./expiry.ts";
import { countStoredBytes, maxStoreBytes } from "./pages.ts";
import { areMessagesNeeded, recentMessagesSettings } from "./settings.ts";
import { messagesRecord, storeMessage } from "./store.ts";

export { recentMessagesSettings } from "./settings.ts";
export { findMessageVersions, iterateRecentMessages, type RecentMessage } from "./store.ts";

/** Keeps a server's recent messages in its object, for as long as the event log or automod replay needs them. */
export const recentMessages: Feature = {
  id: "recent-messages",
  title: "Recent messages",
  description: "Keeps messages for a limited time, for the event log and automod replay",
  isSetUp: areMessagesNeeded,
  settings: [recentMessagesSettings],
  settingsChanged: applySettings,
  jobs: [expireMessages],
  events: {
    messageCreate: (ctx, message) => storeMessage(ctx, message, false),
    messageUpdate: (ctx, message) => storeMessage(ctx, message, true),
  },
  memberData: { records: { recentMessages: messagesRecord } },
  status(ctx) {
    if (!hasStoredMessages(ctx)) return [];
    const value = ctx.t("{used} of {max} MB, kept for {duration}", {
      used: Math.ceil(countStoredBytes(ctx) / 100_000) / 10,
      max: maxStoreBytes / 1_000_000,
      duration: ctx.t.duration(ctx.settings.get(recentMessagesSettings).retention),
    });
    return [{ label: ctx.t("Recent messages"), value }];
  },
};
