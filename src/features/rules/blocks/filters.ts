import { day, isInChannels, mention, parseDuration } from "../../../framework/index.ts";
import { input } from "../inputs.ts";
import { type Filter, filter } from "./block.ts";

export const filters: readonly Filter[] = [
  filter({
    type: "channel",
    label: "In channel",
    description: "It happens in one of these channels, or in a thread of one",
    triggers: ["message", "reaction", "reaction_remove", "command", "voice_join", "voice_leave", "voice_move"],
    fields: { channels: input.channels("Channels") },
    passes: (event, { channels }) => isInChannels(event, channels),
    explain(t, passed, { channelId = "", parentId = channelId }) {
      const channel = mention.channel(parentId);
      return passed ? t("{channel} is on the list.", { channel }) : t("{channel} is not on the list.", { channel });
    },
  }),
  filter({
    type: "user",
    label: "Is user",
    description: "The member is one of these people",
    fields: { users: input.users("User ids", { hint: "In Discord, right-click a name and choose Copy User ID" }) },
    passes: ({ user }, { users }) => users.includes(user.id),
    explain: (t, passed) => (passed ? t("The member is on the list.") : t("The member is not on the list.")),
  }),
  filter({
    type: "role",
    label: "Has role",
    description: "The member has at least one of these roles",
    fields: { roles: input.roles("Roles") },
    passes: ({ user }, { roles }) => roles.some((id) => user.member.roles.includes(id)),
    explain: (t, passed) => (passed ? t("They have one of the roles.") : t("They have none of the roles.")),
  }),
  filter({
    type: "voice_time",
    label: "Time in voice",
    description: "The member has been connected to voice for this long, without a break",
    triggers: ["message", "reaction", "reaction_remove", "command", "voice_leave", "voice_move"],
    fields: { least: input.duration("At least", { max: 7 * day }) },
    passes: ({ voice }, { least }) => (voice?.duration ?? 0) >= parseDuration(least),
    explain(t, passed, { voice }) {
      if (!voice) return t("They are not in voice.");
      const time = { duration: voice.duration };
      return passed ? t("{time} in voice is enough.", { time }) : t("{time} in voice is too short.", { time });
    },
  }),
  filter({
    type: "all",
    label: "All of",
    description: "Every filter inside passes",
    isGroup: true,
    fields: {},
    passes: (_event, _values, inner) => !inner.includes(false),
    explain: (t, passed) => (passed ? t("Every filter inside passes.") : t("A filter inside does not pass.")),
  }),
  filter({
    type: "any",
    label: "Any of",
    description: "At least one filter inside passes",
    isGroup: true,
    fields: {},
    passes: (_event, _values, inner) => inner.includes(true),
    explain: (t, passed) => (passed ? t("A filter inside passes.") : t("No filter inside passes.")),
  }),
  filter({
    type: "not",
    label: "Not",
    description: "No filter inside passes",
    isGroup: true,
    fields: {},
    passes: (_event, _values, inner) => !inner.includes(true),
    explain: (t, passed) => (passed ? t("No filter inside passes.") : t("A filter inside passes.")),
  }),
];
