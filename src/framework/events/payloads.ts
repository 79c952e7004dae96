import type { EventBody, EventData, EventKind, EventMember, EventUser } from "../../platform/link/protocol.ts";
import type { Member } from "../entities.ts";
import type { VoiceSession } from "../members/voice.ts";
import { type EventPerson, toPerson } from "./event-user.ts";

/** The companion's data with some of its properties replaced. */
type Replace<Kind extends EventKind, Replacements> = Omit<EventData<Kind>, keyof Replacements> & Replacements;

interface LegacyMember<Value = EventMember | null> {
  /** @deprecated Use the `member` of the event's `user` or `author`. */
  member: Value;
}

type MessagePayload = Replace<"messageCreate", LegacyMember & { author: EventPerson; mentions: EventPerson[] }>;
type MemberPayload = LegacyMember<EventMember> & { user: EventPerson & Member };
type VoiceStatePayload = Replace<"voiceStateUpdate", LegacyMember & { user: EventPerson | null }>;

/** A change in a human's voice session. Use the sessions given here, since `getVoiceSession` may be further along. */
interface VoiceChangePayload {
  readonly userId: string;
  /** Missing if Discord did not say who it was, as in a missed leave. */
  readonly user?: EventPerson;
  readonly previous?: VoiceSession;
  readonly current?: VoiceSession;
  /** The change was discovered afterwards. It happened at some point between `lastHeardAt` and `at`. */
  readonly missed: boolean;
  /** When the event before this one arrived, or 0 if that is unknown. */
  readonly lastHeardAt: number;
}

/** The events that the framework derives from the companion's. None is sent for a bot. */
interface DerivedPayloads {
  /** A new member can take part: they joined a server without screening, or have just passed it. */
  memberAdmitted: { readonly user: EventPerson & Member; readonly afterScreening: boolean };
  /** A new member's hold has ended. It is sent only to `featureIds`, the features that called `postponeIfOnHold`. */
  memberReleased: { readonly user: Member; readonly featureIds: readonly string[] };
  memberVoiceJoin: VoiceChangePayload & { readonly current: VoiceSession };
  memberVoiceMove: VoiceChangePayload & { readonly previous: VoiceSession; readonly current: VoiceSession };
  memberVoiceLeave: VoiceChangePayload & { readonly previous: VoiceSession };
  /** Any of the three above, or a member being deafened or undeafened. */
  memberVoiceChange: VoiceChangePayload;
}

interface ConvertedPayloads {
  messageCreate: MessagePayload;
  messageUpdate: MessagePayload;
  reactionAdd: Replace<"reactionAdd", LegacyMember & { user: EventPerson | null }>;
  memberAdd: MemberPayload;
  memberUpdate: MemberPayload;
  memberRemove: { user: EventPerson };
  banAdd: { user: EventPerson };
  banRemove: { user: EventPerson };
  voiceStateUpdate: VoiceStatePayload;
  auditLogEntry: Replace<"auditLogEntry", { target?: EventPerson }> & {
    /** The gateway didn't deliver it, so it was read from the audit log afterwards. Newer entries may have come first. */
    missed: boolean;
  };
  inviteCreate: Replace<"inviteCreate", { inviter: EventPerson | null }>;
  catchUp: {
    voiceStates: VoiceStatePayload[] | null;
    /** When the last event before the gap arrived, or 0 if that is unknown. */
    lastHeardAt: number;
  };
}

/** What a handler receives for each kind of event. */
export type EventPayloads = DerivedPayloads &
  ConvertedPayloads & { [Kind in Exclude<EventKind, keyof ConvertedPayloads>]: EventData<Kind> };

type Tagged<Payloads> = { [Kind in keyof Payloads]: { kind: Kind; data: Payloads[Kind] } }[keyof Payloads];

export type DerivedEvent = Tagged<DerivedPayloads>;

/** An event as it waits in a feature's backlog. The companion's events are stored as they arrived. */
export type QueuedEvent = (EventBody | DerivedEvent) & {
  readonly at: number;
  readonly lastHeardAt?: number;
  readonly missed?: boolean;
};

/** An event along with the payload that its handlers receive. */
export type PreparedEvent = {
  [Kind in keyof EventPayloads]: {
    readonly kind: Kind;
    readonly payload: EventPayloads[Kind] & { readonly at: number };
    readonly queued: QueuedEvent;
  };
}[keyof EventPayloads];

/** Converts an event to what handlers receive. Do this once, and share the result between features. */
export function prepareEvent(queued: QueuedEvent): PreparedEvent {
  // TypeScript can't tell that the payload is of the same kind as the event.
  return { kind: queued.kind, payload: { ...toPayload(queued), at: queued.at }, queued } as PreparedEvent;
}

function toPayload(event: QueuedEvent): EventPayloads[keyof EventPayloads] {
  switch (event.kind) {
    case "messageCreate":
    case "messageUpdate":
      return toMessagePayload(event.data);
    case "reactionAdd":
    case "voiceStateUpdate":
    case "memberAdd":
    case "memberUpdate":
    case "memberRemove":
    case "banAdd":
    case "banRemove":
      return withPerson(event.data);
    case "auditLogEntry":
      return { ...event.data, target: event.data.target && toPerson(event.data.target), missed: event.missed ?? false };
    case "inviteCreate":
      return { ...event.data, inviter: event.data.inviter && toPerson(event.data.inviter) };
    case "catchUp":
      return { voiceStates: event.data.voiceStates?.map(withPerson) ?? null, lastHeardAt: event.lastHeardAt ?? 0 };
    default:
      return event.data;
  }
}

function toMessagePayload(message: EventData<"messageCreate">): MessagePayload {
  const mentions = message.mentions.map((user) => toPerson(user));
  return { ...message, author: toPerson(message.author, message.member), mentions };
}

function withPerson<Data extends { user: EventUser | null; member?: EventMember | null }>(
  data: Data,
): Data & { user: EventPerson | null } {
  return { ...data, user: data.user && toPerson(data.user, data.member) };
}
