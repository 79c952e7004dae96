import { type GuildContext, mention, plain, plainLine, timestamp } from "edgewise";
import type { ChannelDirectory } from "edgewise/members";
import { mentionWithCachedName, mentionWithName } from "edgewise/members";
import type { Subject } from "../members.ts";

/** How an entry's parts are written, since the same entry can end up in an embed or in a text file. */
export interface Format {
  user(user: Subject): string;
  channel(id: string): string;
  role(id: string): string;
  time(at: number): string;
  /** A name that someone chose, on one line. */
  name(text: string): string;
  /** Someone's text, set apart so that it can't pass for a line of the log. */
  quote(text: string): string;
}

/** One event as the log shows it. */
export interface Entry {
  readonly title: string;
  readonly color: number;
  readonly lines: readonly string[];
  readonly footer?: string;
  /** Plain text that is attached as a file. */
  readonly file?: { readonly name: string; readonly text: string };
}

export interface EntryContext {
  readonly ctx: GuildContext;
  readonly format: Format;
  /** Whether the log's readers may see text from the event's channel. */
  readonly showsText: boolean;
  /** Who did it, if that is certain. */
  readonly actorId: string | undefined;
}

export function createEmbedFormat(ctx: GuildContext): Format {
  return {
    user: ({ id, name }) => (name ? mentionWithName(id, name) : mentionWithCachedName(ctx, id)),
    channel: mention.channel,
    role: (id) => (id === ctx.guildId ? "@everyone" : mention.role(id)),
    time: (at) => timestamp(at, "f"),
    name: plainLine,
    quote: (text) => plain(text).replace(/^/gm, "> "),
  };
}

export const plainFormat: Format = {
  user: ({ id, name }) => (name ? `${name} (${id})` : id),
  channel: (id) => `#${id}`,
  role: (id) => `@${id}`,
  time: (at) => `${new Date(at).toISOString().slice(0, 19).replace("T", " ")} UTC`,
  name: (text) => text.replace(/\s+/g, " "),
  quote: (text) => text.replace(/^/gm, "  | "),
};

/** Mentions don't work in a file, so it spells out the names that are known. */
export function createFileFormat(directory: ChannelDirectory): Format {
  const { roles } = directory.hierarchy.server;
  return {
    ...plainFormat,
    channel: (id) => `#${directory.getName(id) ?? id}`,
    role: (id) => `@${roles.find((role) => role.id === id)?.name.replace(/^@/, "") ?? id}`,
  };
}

/** The lines that say who did something and why, as far as that is known. */
export function formatCause({ ctx: { t }, format, actorId }: EntryContext, reason?: string | null): string[] {
  return [
    ...(actorId ? [t("By: {user}", { user: format.user({ id: actorId }) })] : []),
    ...(reason ? [t("Reason: {reason}", { reason: format.name(reason) })] : []),
  ];
}
