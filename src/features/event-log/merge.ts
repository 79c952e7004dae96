import { second } from "edgewise";
import { isKind, type LogEvent } from "./queue.ts";

/** How far apart a gateway event and the audit log entry about it can arrive. */
const pairingWindow = 10 * second;

/**
 * Turns the events that describe the same action into one. `later` has the events just after this batch, and
 * `roleExists` tells which roles were taken from members only because they were deleted.
 */
export function mergeEvents(
  events: readonly LogEvent[],
  later: readonly LogEvent[],
  roleExists: (id: string) => boolean,
): LogEvent[] {
  const bySubject = Map.groupBy([...events, ...later], (event) => ("subject" in event ? event.subject.id : undefined));
  const listNearby = ({ subject, at }: LogEvent<"leaves" | "memberRoles" | "nicknames">): LogEvent[] =>
    (bySubject.get(subject.id) ?? []).filter((other) => Math.abs(other.at - at) <= pairingWindow);
  const purges = Map.groupBy(events.filter(isKind("purges")), ({ channelId }) => channelId);

  return events.flatMap((event): LogEvent | [] => {
    switch (event.kind) {
      case "purges": {
        const parts = purges.get(event.channelId) ?? [];
        return event === parts[0] ? { ...event, messageIds: parts.flatMap(({ messageIds }) => messageIds) } : [];
      }
      case "leaves": {
        // The leave knows the member's roles, and the audit log knows who removed them.
        const nearby = listNearby(event).filter(isKind("leaves"));
        const [leave, removal] = [nearby.find(({ cause }) => !cause), nearby.find(({ cause }) => cause)];
        if (nearby.length !== 2 || !leave || !removal || later.includes(leave) || later.includes(removal)) return event;
        return event === leave ? { ...removal, subject: leave.subject } : [];
      }
      case "memberRoles": {
        if (event.cause) return event;
        const audited = listNearby(event)
          .filter(isKind("memberRoles"))
          .filter(({ cause }) => cause);
        const keepUnaudited = (list: "added" | "removed"): string[] =>
          event[list].filter((id) => roleExists(id) && !audited.some((other) => other[list].includes(id)));
        const [added, removed] = [keepUnaudited("added"), keepUnaudited("removed")];
        return added.length + removed.length > 0 ? { ...event, added, removed } : [];
      }
      case "nicknames": {
        const isAudited = listNearby(event)
          .filter(isKind("nicknames"))
          .some(({ cause, after }) => cause && after === event.after);
        return event.cause || !isAudited ? event : [];
      }
      case "gap":
        return event === events.find((other) => other.kind === "gap" && other.reason === event.reason)
          ? widenGap(event, events)
          : [];
      default:
        return event;
    }
  });
}

/** Who purged these messages, if the audit log accounts for all of them with one person. */
export function findPurger(
  { channelId, messageIds, at }: LogEvent<"purges">,
  events: readonly LogEvent[],
): string | undefined {
  const causes = events
    .filter(isKind("purgeCause"))
    .filter((other) => other.channelId === channelId && other.at >= at - pairingWindow);
  const [userId, rival] = new Set(causes.map(({ cause }) => cause.userId));
  const isExplained = causes.reduce((sum, { count }) => sum + count, 0) === messageIds.length;
  return isExplained && userId && rival === undefined ? userId : undefined;
}

function widenGap(first: LogEvent<"gap">, events: readonly LogEvent[]): LogEvent {
  return { ...first, at: events.findLast(({ kind }) => kind === "gap")?.at ?? first.at };
}
