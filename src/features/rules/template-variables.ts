import { type Awaitable, displayName, mention, mentionWithName } from "../../framework/index.ts";
import type { Authority } from "./authority.ts";
import { escapeName, type Value } from "./template.ts";
import type { TriggerEvent } from "./trigger-event.ts";

interface Variable {
  readonly meaning: string;
  /** Called only if the rule uses the variable. Variables that an action sets have no `read`. */
  read?(event: TriggerEvent, authority: Authority): Awaitable<string | Value | undefined>;
}

async function fetchChannelValue(id: string | undefined, authority: Authority): Promise<Value | undefined> {
  if (id === undefined) return undefined;
  return { text: (await authority.findChannel(id))?.name ?? id, markdown: mention.channel(id) };
}

function getEmojiValue({ emoji }: TriggerEvent): string | Value | undefined {
  if (!emoji?.id) return emoji && { text: emoji.name, markdown: emoji.name };
  return { text: `:${emoji.name}:`, markdown: `<${emoji.animated ? "a" : ""}:${emoji.name}:${emoji.id}>` };
}

async function countMembers(_event: TriggerEvent, { ctx }: Authority): Promise<string | undefined> {
  return (await ctx.discord.guilds.get(ctx.guildId, { with_counts: true })).approximate_member_count?.toString();
}

const serverName: Variable = {
  meaning: "The server's name",
  read: (_event, { hierarchy }) => escapeName(hierarchy.server.name),
};

const table: Record<string, Variable> = {
  user: { meaning: "The member's name as the server shows it", read: ({ user }) => escapeName(displayName(user)) },
  "user.id": { meaning: "Their id", read: ({ user }) => user.id },
  "user.name": { meaning: "Their username", read: ({ user }) => escapeName(user.username) },
  "user.nickname": { meaning: "Their nickname, or else their name", read: ({ user }) => escapeName(displayName(user)) },
  "user.mention": {
    meaning: "A mention that pings them",
    read: ({ user }) => ({
      text: mention.user(user.id),
      markdown: mention.user(user.id),
      embed: mentionWithName(user.id, displayName(user)),
    }),
  },
  message: { meaning: "The message, or the text given to the command", read: ({ text }) => text },
  "message.id": { meaning: "The message's id", read: ({ messageId }) => messageId },
  channel: {
    meaning: "A link to the channel",
    read: ({ channelId }, authority) => fetchChannelValue(channelId, authority),
  },
  "channel.id": { meaning: "Its id", read: ({ channelId }) => channelId },
  "channel.name": {
    meaning: "Its name",
    read: async ({ channelId }, authority) => escapeName((await fetchChannelValue(channelId, authority))?.text ?? ""),
  },
  guild: serverName,
  "guild.id": { meaning: "The server's id", read: (_event, { ctx }) => ctx.guildId },
  "guild.name": serverName,
  "voice.channel": {
    meaning: "A link to the voice channel",
    read: ({ voice }, authority) => fetchChannelValue(voice?.channelId, authority),
  },
  "voice.channel.id": { meaning: "Its id", read: ({ voice }) => voice?.channelId },
  reaction: { meaning: "The emoji of the reaction", read: getEmojiValue },
  "reaction.emoji": { meaning: "The same", read: getEmojiValue },
  duration: {
    meaning: "For this test, how long the member has been in a voice channel",
    read: ({ voice }, { ctx }) => voice && ctx.t.duration(voice.duration),
  },
  memberCount: { meaning: "How many members the server has", read: countMembers },
  "ai.response": { meaning: "The answer of the last AI response block" },
  "created.channel": { meaning: "A link to the channel that the rule created" },
};

/** The built-in variables. Each block declares which of them it supplies. */
export const templateVariables: ReadonlyMap<string, Variable> = new Map(Object.entries(table));
