import { day, type GuildContext, localMap, type Person } from "edgewise";
import { getJoinTime } from "edgewise/members";
import { ignoreSettings } from "./settings.ts";

/** The person whom an event is about. */
export interface Subject {
  readonly id: string;
  readonly name?: string;
  readonly bot?: boolean;
  readonly roles?: readonly string[];
  readonly nick?: string | null;
  readonly joinedAt?: number;
}

/** Discord doesn't say what a member had before they changed or left, so this is how each one was last seen. */
export const knownMembers = localMap<Subject>("event-log.members", { lifetime: 30 * day });

export function toSubject(person: Person): Subject {
  const { id, username: name, bot, member } = person;
  return { id, name, bot, roles: member?.roles.toSorted(), nick: member?.nick, joinedAt: getJoinTime(person) };
}

/** Returns how the member was seen before. It writes a row only if something has changed. */
export function rememberMember(ctx: GuildContext, member: Subject): Subject | undefined {
  const previous = knownMembers.get(ctx, member.id);
  if (JSON.stringify(previous) !== JSON.stringify(member)) knownMembers.set(ctx, member.id, member);
  return previous;
}

/** What is known of a user whom an event describes only in part. */
export function findSubject(ctx: GuildContext, id: string, person?: Person): Subject {
  return { ...knownMembers.get(ctx, id), id, ...(person && { name: person.username, bot: person.bot }) };
}

export function isIgnored({ settings }: GuildContext, { id, bot, roles = [] }: Subject): boolean {
  const ignored = settings.get(ignoreSettings);
  return (ignored.bots && bot) || ignored.users.includes(id) || roles.some((role) => ignored.roles.includes(role));
}
