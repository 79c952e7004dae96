import type { VNode } from "preact";
import type { Person } from "../../snapshot.ts";
import { perform } from "../api.ts";
import { world } from "../state.ts";
import { Avatar, Name } from "../ui/Avatar.tsx";
import { Icon } from "../ui/Icon.tsx";
import { Clock, UserPlus, VenetianMask } from "../ui/icons.ts";
import { liveNow } from "../ui/Timestamp.tsx";
import { openPersonMenu } from "./menus.tsx";
import { RoleChips } from "./RoleChips.tsx";

const GROUPS = [
  ["member", "Members"],
  ["banned", "Banned"],
  ["gone", "Not in the server"],
] as const;

export function isTimedOut({ timedOutUntil }: Person): boolean {
  return timedOutUntil !== null && Date.parse(timedOutUntil) > liveNow();
}

export function Members(): VNode {
  return (
    <div class="members">
      {GROUPS.map(([membership, title]) => {
        const people = world().people.filter((person) => person.membership === membership);
        if (people.length === 0) return null;
        return (
          <section key={membership} aria-label={title}>
            <div class="heading">
              <h2>
                {title} · {people.length}
              </h2>
              {membership === "member" && (
                <button type="button" class="text-button" onClick={() => perform({ type: "invite" })}>
                  <Icon of={UserPlus} /> Add a member
                </button>
              )}
            </div>
            {membership === "member" && (
              <button type="button" class="text-button simulate-raid" onClick={() => perform({ type: "raid" })}>
                <Icon of={VenetianMask} /> Simulate a raid
              </button>
            )}
            {people.map((person) => (
              <Member key={person.id} person={person} />
            ))}
          </section>
        );
      })}
    </div>
  );
}

function Member({ person }: { person: Person }): VNode {
  const { id, membership } = person;
  return (
    <div class="member" data-membership={membership}>
      <button
        type="button"
        class="row"
        aria-haspopup="menu"
        onClick={(event) => openPersonMenu(id, event.currentTarget)}
      >
        <Avatar id={id} />
        <Name id={id} />
        {person.bot && <span class="tag">App</span>}
        {isTimedOut(person) && (
          <span class="timed-out">
            <Icon of={Clock} /> Timed out
          </span>
        )}
        {membership === "banned" ? <small class="reason">{person.banReason}</small> : <RoleChips person={person} />}
      </button>
      {membership === "gone" && (
        <button
          type="button"
          class="text-button"
          aria-label={`Rejoin as ${person.name}`}
          onClick={() => perform({ type: "rejoin" }, id)}
        >
          Rejoin
        </button>
      )}
    </div>
  );
}
