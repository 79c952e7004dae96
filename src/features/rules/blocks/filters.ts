import { day, mention, parseDuration } from "edgewise";
import { isInChannels } from "edgewise/messages";
import { input } from "../inputs.ts";
import { type Filter, filter } from "./block.ts";

export const filters: readonly Filter[] = [
  filter({
    type: "channel",
    label: "In channel",
    description: "The event happens in one of these channels or their threads",
    triggers: ["message", "reaction", "reaction_remove", "command", "voice_join", "voice_leave", "voice_move"],
    needsChannel: true,
    fields: { channels: input.channels("Channels") },
    passes: (event, { channels }) => isInChannels(event, channels),
    explain(t, passed, { channelId = "", parentId = channelId }) {
      const channel = mention.channel(parentId);
      return passed
        ? t("{channel} is one of the selected channels.", { channel })
        : t("{channel} isn't one of the selected channels.", { channel });
    },
  }),
  filter({
    type: "user",
    label: "Is user",
    description: "The member is one of these users",
    fields: { users: input.users("User IDs", { hint: "In Discord, right-click a name and choose Copy User ID" }) },
    passes: ({ user }, { users }) => users.includes(user.id),
    explain: (t, passed) =>
      passed ? t("The member is one of the listed users.") : t("The member isn't one of the listed users."),
  }),
  filter({
    type: "role",
    label: "Has role",
    description: "The member has at least one of these roles",
    fields: { roles: input.roles("Roles") },
    passes: ({ user }, { roles }) => roles.some((id) => user.member.roles.includes(id)),
    explain: (t, passed) =>
      passed ? t("The member has one of the selected roles.") : t("The member doesn't have any of the selected roles."),
  }),
  filter({
    type: "voice_time",
    label: "Time in voice",
    description: "The member has been connected to voice for at least this long",
    triggers: ["message", "reaction", "reaction_remove", "command", "voice_leave", "voice_move"],
    fields: { least: input.duration("At least", { max: 7 * day }) },
    passes: ({ voice }, { least }) => (voice?.duration ?? 0) >= parseDuration(least),
    explain(t, passed, { voice }) {
      if (!voice) return t("The member isn't in a voice channel.");
      const time = { duration: voice.duration };
      return passed
        ? t("The member has been in voice for {time}, which is long enough.", { time })
        : t("The member has only been in voice for {time}, which isn't long enough.", { time });
    },
  }),
  filter({
    type: "all",
    label: "All of",
    description: "Every filter in this group matches",
    isGroup: true,
    passes: (_event, _values, { inner }) => !inner.includes(false),
    explain: (t, passed) =>
      passed ? t("All filters in this group match.") : t("At least one filter in this group doesn't match."),
  }),
  filter({
    type: "any",
    label: "Any of",
    description: "At least one filter in this group matches",
    isGroup: true,
    passes: (_event, _values, { inner }) => inner.includes(true),
    explain: (t, passed) =>
      passed ? t("At least one filter in this group matches.") : t("None of the filters in this group match."),
  }),
  filter({
    type: "not",
    label: "None of",
    description: "None of the filters in this group match",
    isGroup: true,
    passes: (_event, _values, { inner }) => !inner.includes(true),
    explain: (t, passed) =>
      passed ? t("None of the filters in this group match.") : t("At least one filter in this group matches."),
  }),
];
