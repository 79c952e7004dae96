import type { Channel, Discord, Guild, Message } from "../../tools/sandbox/discord/index.ts";

/** The bot's public messages in a channel. */
export function botMessages(guild: Guild, channel: Channel = guild.general): Message[] {
  return channel.messages.filter(({ author }) => author.id === guild.bot.id);
}

export function botSaid(guild: Guild, channel?: Channel): string[] {
  return botMessages(guild, channel).map(({ text }) => text);
}

/** Posts as the bot, bypassing the Worker, for a body that the bot would never send. */
export function postAsBot({ apiBase, token }: Discord, channel: Channel, body: object): Promise<Response> {
  const headers = {
    authorization: `Bot ${token}`,
    "user-agent": "DiscordBot (https://example.com, 1)",
    "content-type": "application/json",
  };
  return fetch(`${apiBase}/v10/channels/${channel.id}/messages`, {
    method: "POST",
    headers,
    body: JSON.stringify(body),
  });
}
