import type { Member, Person } from "edgewise";

/** One of the built-in triggers, or the type of a trigger that a feature has added. */
export type TriggerType =
  | (string & {})
  | "message"
  | "reaction"
  | "reaction_remove"
  | "command"
  | "member_join"
  | "voice_join"
  | "voice_leave"
  | "voice_move";

/** The member action that triggered a rule. Waiting runs store it, so existing fields must not change. */
export interface TriggerEvent {
  readonly trigger: TriggerType;
  readonly user: Member;
  /** When we received the event. The value is unique, so it also orders events. */
  readonly at?: number;
  /** For a voice trigger, the voice channel. */
  readonly channelId?: string;
  /** The parent channel, if the event happened in a thread. It is looked up only for rules with filters. */
  readonly parentId?: string;
  readonly messageId?: string;
  /** All visible text of the message, or the text given to the command. */
  readonly text?: string;
  /** The message's own content, if `text` includes more than that. */
  readonly content?: string;
  readonly isEdit?: boolean;
  /** A new member who is put on hold triggers twice: once when they join, and once when the hold ends. */
  readonly hold?: "began" | "ended";
  readonly emoji?: { readonly id: string | null; readonly name: string; readonly animated?: boolean };
  /**
   * The member's voice channel (for a leave, the one they left), and how long they have been connected in milliseconds.
   */
  readonly voice?: { readonly channelId: string; readonly duration: number };
  /** For another feature's trigger, the values of its placeholders. */
  readonly variables?: Readonly<Record<string, string>>;
}

/** Keeps only the fields that rules use, since the result is stored with each run. */
export function snapshotMember({ id, username, global_name, member }: Person): Member {
  return { id, username, global_name, member: { roles: member?.roles ?? [], nick: member?.nick } };
}
