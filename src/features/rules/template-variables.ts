import { mention } from "edgewise";
import { nameValue, type Placeholder, type PlaceholderValue, sharedPlaceholders } from "edgewise/text";
import type { Run } from "./run.ts";

/** The placeholders that rules provide. Each block declares which of them it supplies. */
export const builtInPlaceholders: readonly Placeholder<Run>[] = [
  ...sharedPlaceholders,
  { name: "message", meaning: "The message, or the text entered with the command", read: ({ event }) => event.text },
  { name: "message.id", meaning: "The message's ID", read: ({ event }) => event.messageId },
  { name: "channel", meaning: "A link to the channel", read: (run) => readChannel(run, run.event.channelId) },
  { name: "channel.id", meaning: "The channel's ID", read: ({ event }) => event.channelId },
  {
    name: "channel.name",
    meaning: "The channel's name",
    read: async (run) => nameValue((await readChannel(run, run.event.channelId))?.text ?? ""),
  },
  {
    name: "voice.channel",
    meaning: "A link to the voice channel",
    read: (run) => readChannel(run, run.event.voice?.channelId),
  },
  { name: "voice.channel.id", meaning: "The voice channel's ID", read: ({ event }) => event.voice?.channelId },
  { name: "reaction", aliases: ["reaction.emoji"], meaning: "The emoji that the member reacted with", read: readEmoji },
  {
    name: "duration",
    meaning: "How long the member has been in voice",
    read: ({ t, event: { voice } }) => voice && t.duration(voice.duration),
  },
  // These have no `read`, because a step sets them.
  { name: "ai.response", meaning: "The answer from the most recent AI response block" },
  { name: "created.channel", meaning: "A link to the channel that the rule created" },
];

/** The built-in placeholders by name. */
export const templateVariables = new Map(
  builtInPlaceholders.map(({ name, aliases, meaning = "" }) => [name, { name, aliases, meaning }]),
);

async function readChannel({ authority }: Run, id: string | undefined): Promise<PlaceholderValue | undefined> {
  if (id === undefined) return undefined;
  return { text: (await authority.findChannel(id))?.name ?? id, markdown: mention.channel(id) };
}

function readEmoji({ event: { emoji } }: Run): PlaceholderValue | undefined {
  if (!emoji?.id) return emoji && { text: emoji.name, markdown: emoji.name };
  return { text: `:${emoji.name}:`, markdown: `<${emoji.animated ? "a" : ""}:${emoji.name}:${emoji.id}>` };
}
