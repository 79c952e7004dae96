import { mention } from "edgewise";
import { channelTypes, input } from "../inputs.ts";
import { modifier, type Step } from "./block.ts";

export const modifiers: readonly Step[] = [
  modifier({
    type: "as_reply",
    label: "Reply to the trigger",
    description: "Later messages are sent as replies to the message or command",
    triggers: ["message", "reaction", "reaction_remove", "command"],
    destination: "sets",
    plan({ state, t }) {
      state.destination = { to: "reply" };
      return { summary: t("Messages after this step are sent as replies.") };
    },
  }),
  modifier({
    type: "to_channel",
    label: "Send to a channel",
    description: "Later messages are sent to this channel",
    destination: "sets",
    fields: { channel: input.channel("Channel", channelTypes.any) },
    check: (authority, { channel }) => authority.assertPermissions(["SendMessages"], channel),
    plan({ state, t }, { channel }) {
      state.destination = { to: "channel", channelId: channel };
      return { summary: t("Messages after this step are sent to {channel}.", { channel: mention.channel(channel) }) };
    },
  }),
  modifier({
    type: "publish",
    label: "Publish",
    description: "Later messages in an announcement channel are published to its followers",
    plan({ state, t }) {
      state.publishes = true;
      return { summary: t("Announcements after this step are published.") };
    },
  }),
  modifier({
    type: "by_dm",
    label: "Send by DM",
    description: "Later messages are sent to the member by DM",
    destination: "sets",
    plan({ state, t }) {
      state.destination = { to: "dm" };
      return { summary: t("Messages after this step are sent by DM.") };
    },
  }),
  modifier({
    type: "mention_user",
    label: "Mention user",
    description: "Later messages start by pinging the member",
    plan({ state, t }) {
      state.mentionsUser = true;
      return { summary: t("Messages after this step ping the member.") };
    },
  }),
  modifier({
    type: "mention_role",
    label: "Mention role",
    description: "Later messages start by pinging this role",
    fields: { role: input.role("Role") },
    check: (authority, { role }) => authority.hasRole(role) && authority.assertCanPing(role),
    plan({ state, t, authority }, { role }) {
      if (!authority.hasRole(role)) return { summary: t("The role to ping has been deleted.") };
      state.roles = [...new Set([...state.roles, role])];
      return { summary: t("Messages after this step ping {role}.", { role: mention.role(role) }) };
    },
  }),
];
