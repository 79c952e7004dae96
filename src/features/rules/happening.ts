import type { Member } from "../../framework/index.ts";

export type TriggerType =
  "message" | "reaction" | "reaction_remove" | "command" | "member_join" | "voice_join" | "voice_leave" | "voice_move";

/** What a member did. A run that waits stores it, so its fields keep their meaning. */
export interface Happening {
  readonly trigger: TriggerType;
  readonly user: Member;
  /** When it reached us. No two events share a value, so it also gives their order. */
  readonly at?: number;
  /** For a voice trigger, the voice channel. */
  readonly channelId?: string;
  /** If that is a thread, its channel. Looked up only for a rule with filters. */
  readonly parentId?: string;
  readonly messageId?: string;
  /** All that the message shows, or what was typed after the command. */
  readonly text?: string;
  /** What the member typed, if the message shows more than that. */
  readonly content?: string;
  readonly isEdit?: boolean;
  readonly emoji?: { readonly id: string | null; readonly name: string; readonly animated?: boolean };
  /** Where they are, or were until they left, and for how many milliseconds they have been connected. */
  readonly voice?: { readonly channelId: string; readonly duration: number };
}
