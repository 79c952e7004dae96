import type { EventMember, EventUser } from "../../platform/link/protocol.ts";
import type { Member, Person } from "../entities.ts";

/** The user of an event: a `Person`, with the properties that it had in earlier releases too. */
export type EventPerson = Person & {
  readonly avatar: string | null;
  readonly bot: boolean;
  /** @deprecated Use `global_name` or `displayName`. */
  readonly globalName: string | null;
};

/** Converts the companion's user and member to the shape that interactions and the REST API have. */
export function toPerson(user: EventUser, member: EventMember): EventPerson & Member;
export function toPerson(user: EventUser, member?: EventMember | null): EventPerson;
export function toPerson(user: EventUser, member?: EventMember | null): EventPerson {
  const person = { ...user, global_name: user.globalName };
  if (!member) return person;
  const { roles, nick, avatar, pending, joinedAt, timeoutUntil } = member;
  const times = { joined_at: formatTime(joinedAt), communication_disabled_until: formatTime(timeoutUntil) };
  return { ...person, member: { roles, nick, avatar, pending, ...times } };
}

function formatTime(time: number | null): string | null {
  return time === null ? null : new Date(time).toJSON();
}
