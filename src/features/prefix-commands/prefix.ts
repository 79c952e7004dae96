import type { GuildContext } from "edgewise";
import { findNamesakeCall, findPrefixCommand, type PrefixCall } from "edgewise/commands";
import { classifyMention, stripMention } from "./mention.ts";
import { featureId, prefixSettings } from "./settings.ts";

/** The command that puts a question to the AI. */
export const askCommand = "ask";

const endsInWord = (prefix: string): boolean => /[\p{L}\p{N}]$/u.test(prefix);

/** What goes before a command's name, with its space if it needs one. `undefined` if no prefix is in use. */
export function getPrefix({ settings }: GuildContext): string | undefined {
  const { prefix } = settings.get(prefixSettings);
  if (prefix === undefined || !settings.isOn(featureId)) return undefined;
  return endsInWord(prefix) ? `${prefix} ` : prefix;
}

/** The text after the prefix, ignoring case and spacing. The prefix `!m` does not match `!mute`. */
export function stripPrefix(prefix: string, content: string): string | undefined {
  let rest = content;
  for (const part of prefix.trim().split(/\s+/)) {
    rest = rest.trimStart();
    if (rest.slice(0, part.length).toLowerCase() !== part.toLowerCase()) return undefined;
    rest = rest.slice(part.length);
    if (endsInWord(part) && /^\S/.test(rest)) return undefined;
  }
  return rest.trim();
}

export type Call = PrefixCall & {
  /** The text after the prefix or mention. */
  readonly line: string;
  /** The whole line, if it may be a question for the AI after all. */
  readonly orQuestion?: string;
};

/** Unknown names are ignored, since they may be another bot's commands. A prefix like `!m` on its own shows help. */
export function parseCall(ctx: GuildContext, content: string): Call | undefined {
  const { prefix } = ctx.settings.get(prefixSettings);
  const line = prefix && stripPrefix(prefix, content);
  if (prefix && line !== undefined) return findCall(ctx.bot, line === "" && endsInWord(prefix) ? "help" : line);
  const mentioned = stripMention(ctx.config.DISCORD_APPLICATION_ID, content);
  return mentioned === undefined ? undefined : parseMentionCall(ctx, mentioned, prefix);
}

/** Like `parseCall`, but if the server has a custom command with the name of the built-in one, that is the one meant. */
export async function resolveCall(ctx: GuildContext, content: string): Promise<Call | undefined> {
  const call = parseCall(ctx, content);
  const custom = call && (await findNamesakeCall(ctx, call.line));
  return custom ? { ...call, ...custom } : call;
}

function findCall(bot: GuildContext["bot"], line: string): Call | undefined {
  const call = findPrefixCommand(bot, line);
  return call && { ...call, line };
}

function parseMentionCall({ bot, settings }: GuildContext, line: string, prefix: string | undefined): Call | undefined {
  const explicit = stripPrefix("/", line) ?? (prefix && stripPrefix(prefix, line));
  if (explicit) return findCall(bot, explicit);
  const ask = bot.commands.get(askCommand);
  if (!ask || !settings.isOn(ask.feature)) return findCall(bot, line || "help");

  const call = findCall(bot, line);
  if (!call || call.route === ask || (call.route && !settings.isOn(call.route.feature))) return undefined;
  const intent = classifyMention(bot, line, call);
  if (intent === "question") return undefined;
  return intent === "either" ? { ...call, orQuestion: line } : call;
}

/** A reply has context that only the AI would read, so an ambiguous reply is not treated as a command. */
export function isCommand(ctx: GuildContext, content: string, isReply: boolean): boolean {
  const call = parseCall(ctx, content);
  return call !== undefined && !(isReply && call.orQuestion);
}
