import { ChannelType, type Locale } from "discord-api-types/v10";
import type { VNode } from "preact";
import { perform } from "../api.ts";
import { Composer } from "../composer/Composer.tsx";
import { openPostForm } from "../modal/client-forms.ts";
import { actAs, channel, drawer, viewer, world } from "../state.ts";
import { Name } from "../ui/Avatar.tsx";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { AtSign, Clock, Gavel, LogOut, Menu, Users } from "../ui/icons.ts";
import { Timestamp } from "../ui/Timestamp.tsx";
import { channelIcon } from "./Channels.tsx";
import { isTimedOut } from "./Members.tsx";
import { Timeline } from "./Timeline.tsx";

export function Chat(): VNode {
  const open = channel.value;
  return (
    <main class="chat">
      <header class="topbar">
        <IconButton icon={Menu} label="Channels" class="opens-channels" onClick={() => (drawer.value = "channels")} />
        <Icon of={open.type === ChannelType.DM ? AtSign : channelIcon(open)} />
        <h1>{open.name}</h1>
        <span class="topic grow muted">{open.topic}</span>
        <Language />
        <Personas />
        <IconButton
          icon={Users}
          label="Members and inspector"
          class="opens-details"
          onClick={() => (drawer.value = "details")}
        />
      </header>
      <Timeline channel={open} />
      <MembershipNotice />
      {open.type === ChannelType.GuildForum ? (
        <button type="button" class="button primary new-post" onClick={openPostForm}>
          New post
        </button>
      ) : (
        <Composer channel={open} />
      )}
    </main>
  );
}

/** Sets the Discord language of every account. The server's language is set in `/config`. */
function Language(): VNode {
  const { locale, languages, viewerId } = world();
  const choose = async (chosen: string): Promise<void> => {
    await perform({ type: "language", locale: chosen as Locale });
    await actAs(viewerId);
  };
  return (
    <select
      class="language"
      aria-label="Discord language"
      value={locale}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {Object.entries(languages).map(([value, name]) => (
        <option key={value} value={value}>
          {name}
        </option>
      ))}
    </select>
  );
}

function Personas(): VNode {
  const { personaIds, viewerId } = world();
  return (
    <fieldset class="personas" aria-label="Acting as">
      <span class="muted" aria-hidden="true">
        Acting as
      </span>
      {[...new Set([...personaIds, viewerId])].map((id, index) => (
        <button
          key={id}
          type="button"
          aria-pressed={id === viewerId}
          title={index < personaIds.length ? `Alt+${index + 1}` : undefined}
          onClick={() => actAs(id)}
        >
          <Name id={id} />
        </button>
      ))}
    </fieldset>
  );
}

/** Tells the viewer when they are banned, outside the server or timed out. */
function MembershipNotice(): VNode | null {
  const person = viewer.value;
  if (!person) return null;
  if (person.membership === "banned") {
    return (
      <p class="banner" role="status">
        <Icon of={Gavel} /> You're banned from {world().guild.name}. You can rejoin once you're unbanned.
      </p>
    );
  }
  if (person.membership === "gone") {
    return (
      <p class="banner" role="status">
        <Icon of={LogOut} /> <span class="grow">You're not a member of {world().guild.name}.</span>
        <button type="button" class="button primary" onClick={() => perform({ type: "rejoin" })}>
          Rejoin
        </button>
      </p>
    );
  }
  if (!person.timedOutUntil || !isTimedOut(person)) return null;
  return (
    <p class="banner">
      <Icon of={Clock} />{" "}
      <span>
        You've been timed out. The timeout ends <Timestamp at={Date.parse(person.timedOutUntil)} format="R" />.
      </span>
    </p>
  );
}
