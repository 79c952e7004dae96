import { ChannelType } from "discord-api-types/v10";
import type { VNode } from "preact";
import type { Channel } from "../../snapshot.ts";
import { perform } from "../api.ts";
import { openChannelForm } from "../modal/client-forms.ts";
import { channel, holdsChat, online, openChannel, viewer, world } from "../state.ts";
import { Avatar, Logo, Name } from "../ui/Avatar.tsx";
import { Icon } from "../ui/Icon.tsx";
import {
  CornerDownRight,
  ExternalLink,
  Hash,
  type IconNode,
  Megaphone,
  MessagesSquare,
  PhoneOff,
  Plus,
  Volume2,
} from "../ui/icons.ts";
import { moveFocus } from "../ui/keys.ts";

const readIds = new Set<string>();

export function Channels(): VNode {
  const { channels, guild, links } = world();
  const chats = channels.filter(holdsChat);
  const voices = channels.filter((other) => !holdsChat(other) && other.type !== ChannelType.GuildCategory);
  const groups = {
    [guild.name]: chats
      .filter(({ type }) => type !== ChannelType.DM)
      .map((chat) => <ChatRow key={chat.id} chat={chat} />),
    Voice: voices.map((voice) => <VoiceRow key={voice.id} voice={voice} />),
    "Direct messages": chats
      .filter(({ type }) => type === ChannelType.DM)
      .map((chat) => <ChatRow key={chat.id} chat={chat} />),
    Links: links.map(({ label, url }) => (
      <a key={url} class="row" href={url} target="_blank" rel="noreferrer">
        <Icon of={ExternalLink} />
        {label}
      </a>
    )),
  };
  return (
    <nav
      class="channels"
      aria-label="Channels"
      onKeyDown={(event) => event.altKey || moveFocus(event, event.currentTarget, ".row:is(a, button)")}
    >
      <div class="brand">
        <Logo />
        <strong>Edgewise</strong>
        <span class="muted">playground</span>
      </div>
      <div class="scroll">
        {Object.entries(groups).map(
          ([title, rows]) =>
            rows.length > 0 && (
              <section key={title}>
                <div class="heading">
                  <h2>{title}</h2>
                  {title === guild.name && (
                    <button type="button" class="text-button" onClick={openChannelForm}>
                      <Icon of={Plus} /> New channel
                    </button>
                  )}
                </div>
                {rows}
              </section>
            ),
        )}
      </div>
      <p class="connection" data-online={online.value}>
        <strong>{online.value ? "Real Worker, simulated Discord" : "Reconnecting…"}</strong>
        {online.value ? "Everything runs on this machine." : "Is the sandbox still running?"}
      </p>
    </nav>
  );
}

export function channelIcon({ type, parentId }: Channel): IconNode {
  if (parentId) return CornerDownRight;
  if (type === ChannelType.GuildForum) return MessagesSquare;
  return type === ChannelType.GuildAnnouncement ? Megaphone : Hash;
}

function ChatRow({ chat }: { chat: Channel }): VNode {
  const ids = world()
    .messages.filter((message) => message.channel_id === chat.id)
    .map(({ id }) => id);
  const isOpen = chat.id === channel.value.id;
  if (isOpen) for (const id of ids) readIds.add(id);
  const unread = ids.filter((id) => !readIds.has(id)).length;
  return (
    <button
      type="button"
      class="row"
      aria-current={isOpen}
      data-unread={unread > 0}
      onClick={() => openChannel(chat.id)}
    >
      {chat.type === ChannelType.DM ? <Logo /> : <Icon of={channelIcon(chat)} />}
      <span class="grow">{chat.name}</span>
      {unread > 0 && (
        <span class="count" title="Unread">
          {unread}
        </span>
      )}
    </button>
  );
}

function VoiceRow({ voice }: { voice: Channel }): VNode {
  const isInside = viewer.value?.voiceChannelId === voice.id;
  return (
    <>
      <button
        type="button"
        class="row"
        aria-label={`${isInside ? "Leave" : "Join"} ${voice.name}`}
        onClick={() => perform({ type: "voice", voiceChannelId: isInside ? null : voice.id })}
      >
        <Icon of={Volume2} />
        <span class="grow">{voice.name}</span>
        {isInside && <Icon of={PhoneOff} />}
      </button>
      {world()
        .people.filter((person) => person.voiceChannelId === voice.id)
        .map(({ id }) => (
          <div key={id} class="listener">
            <Avatar id={id} />
            <Name id={id} />
          </div>
        ))}
    </>
  );
}
