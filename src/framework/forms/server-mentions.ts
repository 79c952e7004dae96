import { ChannelType } from "discord-api-types/v10";
import type { GuildContext } from "../context.ts";
import { mention } from "../text/markdown.ts";
import { hasMarkup, hasNames, type MentionTarget, resolveNames, restoreNames } from "../text/mentions.ts";

/** Converts between the names that people type in a form and the markup that Discord renders. */
export interface ServerMentions {
  /** Before saving: turns `#rules`, `@Role` and `:emoji:` into markup. Throws a `UserError` for an ambiguous name. */
  resolve(text: string): Promise<string>;
  /** Before editing: turns that markup back into the current names. */
  restore(text: string): Promise<string>;
}

/** Creates a `ServerMentions` for one request. It fetches the server's names at most once, and only when needed. */
export function serverMentions(ctx: GuildContext): ServerMentions {
  let fetched: Promise<MentionTarget[]> | undefined;
  const targets = (): Promise<MentionTarget[]> => {
    fetched ??= fetchTargets(ctx);
    return fetched;
  };
  return {
    resolve: async (text) => (hasNames(text) ? resolveNames(text, await targets()) : text),
    restore: async (text) => (hasMarkup(text) ? restoreNames(text, await targets()) : text),
  };
}

async function fetchTargets({ discord, guildId }: GuildContext): Promise<MentionTarget[]> {
  const [server, allChannels] = await Promise.all([discord.guilds.get(guildId), discord.guilds.getChannels(guildId)]);
  const channels = allChannels
    .filter(({ type }) => type !== ChannelType.GuildCategory)
    .flatMap(({ id, name, type }) => {
      const markup = mention.channel(id);
      const isFallback = type === ChannelType.GuildVoice || type === ChannelType.GuildStageVoice;
      const target = { name: `#${name}`, markup, isFallback };
      // Also match the name without its decoration, since nobody types that in a name such as `📜│rules`.
      const bare = name.replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu, "");
      return bare && bare !== name ? [target, { name: `#${bare}`, markup, isFallback: true }] : [target];
    });
  const roles = server.roles
    .filter(({ id, name }) => id !== guildId && !/^(everyone|here)$/i.test(name))
    .map(({ id, name }) => ({ name: `@${name}`, markup: mention.role(id) }));
  const emojis = server.emojis
    .filter(({ available }) => available !== false)
    .map(({ id, name, animated }) => ({ name: `:${name}:`, markup: `<${animated ? "a" : ""}:${name}:${id}>` }));
  return [...channels, ...roles, ...emojis];
}
