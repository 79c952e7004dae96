import { createdAt, type GuildContext, type GuildEvent, type Person } from "edgewise";
import { readableText } from "edgewise/messages";
import type { Limits } from "../presets.ts";

/** The saved settings, or a draft of them that an admin is trying out. */
export type SettingsReader = Pick<GuildContext["settings"], "get">;

export const filterIds = [
  "words",
  "invites",
  "links",
  "rate",
  "duplicates",
  "mentions",
  "caps",
  "emoji",
  "names",
] as const;

export type FilterId = (typeof filterIds)[number];

/** Every action deletes the messages. `delete` does nothing more, and for a name it replaces the nickname. */
export interface Action {
  readonly kind: "delete" | "warn" | "timeout" | "kick" | "ban";
  /** The length of a timeout or tempban, in milliseconds. */
  readonly duration?: number;
}

/** The preset with the admin's changes applied. */
export interface FilterConfig extends Limits {
  /** A filter that is off has no action. */
  readonly actions: Readonly<Record<FilterId, Action | undefined>>;
  readonly words: readonly string[];
  readonly exceptions: readonly string[];
  /** Blocked in names, in addition to `words`. */
  readonly nameWords: readonly string[];
  /** As the admin typed them. `parseDomainEntry` reads one. */
  readonly blockedDomains: readonly string[];
  /** These can include invites, such as `discord.gg/partner`. */
  readonly allowedDomains: readonly string[];
  readonly blockOtherLinks: boolean;
}

export interface MessageRef {
  readonly id: string;
  readonly channelId: string;
  readonly authorId: string;
}

/** What the filters need to know about a new or edited message. */
export interface ScannedMessage extends MessageRef {
  /** When it was sent or edited, in epoch milliseconds. Windows use this time, and never the clock. */
  readonly at: number;
  /** Edits don't count toward the message rate, and a message is never a duplicate of itself. */
  readonly isEdit: boolean;
  /** When the author joined the server, if that is known. */
  readonly joinedAt?: number;
  /** Everything that it shows, including forwards, polls and a forum post's title. */
  readonly text: string;
  /** Its own files and those of a forward. */
  readonly attachments: readonly ScannedFile[];
  readonly mentionedUserIds: readonly string[];
  readonly mentionedRoleIds: readonly string[];
  readonly mentionsEveryone: boolean;
}

export interface ScannedFile {
  readonly filename: string;
  readonly size: number;
  readonly width?: number;
  readonly height?: number;
}

export interface Hit {
  readonly filter: FilterId;
  /** What matched, such as the word or the domain. It is the member's text, so escape it before showing it. */
  readonly match?: string;
  readonly action: Action;
  /**
   * The messages to delete: this one, and any earlier ones in the burst that no hit has listed yet. It is empty for a
   * name.
   */
  readonly messages: readonly MessageRef[];
  /**
   * The accounts that the action applies to, including earlier ones that no hit has listed yet. Being copied is not an
   * offense, so a wave leaves out whoever posted first, and also established members. It can be empty.
   */
  readonly offenderIds: readonly string[];
  /** Set if several accounts take part in the burst. All of its hits have the same value. */
  readonly wave?: string;
  /** For `invites`, the codes that were found. The hit doesn't count if all of them lead to this server. */
  readonly inviteCodes?: readonly string[];
}

/** Pure and synchronous. It keeps the windows of the rate and duplicate filters. */
export interface Detector {
  /** Returns at most one hit for each filter. Don't pass it messages that are exempt. */
  checkMessage(message: ScannedMessage): readonly Hit[];
  /** Checks the name that the member shows in this server. */
  checkName(member: Person): Hit | undefined;
  /** The windows as JSON, for `createDetector`. It is small, quick to build, and contains no message text. */
  save(): unknown;
}

export function toScannedMessage(event: GuildEvent<"messageCreate">, isEdit: boolean): ScannedMessage {
  const { id, channelId, author, attachments, forwardedAttachments = [] } = event;
  const joinedAt = author.member?.joined_at;
  return {
    id,
    channelId,
    authorId: author.id,
    // After a reconnect, Discord sends minutes of chat at once, so the time of arrival would make it look like a flood.
    at: isEdit ? (event.editedAt ?? event.at) : createdAt(id),
    isEdit,
    joinedAt: joinedAt ? Date.parse(joinedAt) : undefined,
    text: readableText(event),
    attachments: [...attachments, ...forwardedAttachments],
    mentionedUserIds: event.mentions.map((user) => user.id),
    mentionedRoleIds: event.mentionedRoles,
    mentionsEveryone: event.mentionsEveryone ?? false,
  };
}
