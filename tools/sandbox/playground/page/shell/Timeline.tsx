import { ChannelType, MessageFlags } from "discord-api-types/v10";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Channel, Note, ShownMessage } from "../../snapshot.ts";
import { perform } from "../api.ts";
import { type Attempt, attempts, focusComposer } from "../composer/draft.ts";
import { hasFlag, Message } from "../message/Message.tsx";
import { Failure, Used, Waiting } from "../message/Notices.tsx";
import { personById, world } from "../state.ts";
import { Logo, Name } from "../ui/Avatar.tsx";
import { Icon } from "../ui/Icon.tsx";
import { Clock, Gavel, LogIn, LogOut, ShieldCheck } from "../ui/icons.ts";
import { moveFocus } from "../ui/keys.ts";
import { Timestamp } from "../ui/Timestamp.tsx";
import { useFollowing } from "./following.ts";
import { Welcome } from "./Welcome.tsx";

const GROUP_MS = 7 * 60_000;

type Item = { at: number } & ({ message: ShownMessage } | { note: Note } | { attempt: Attempt });

export function Timeline({ channel }: { channel: Channel }): VNode {
  const [dismissed, setDismissed] = useState<string[]>([]);
  const { messages, notes, viewerId, botId, typingIn } = world();
  const mine = attempts.value.filter(({ userId, channelId }) => userId === viewerId && channelId === channel.id);
  const items: Item[] = [
    ...messages
      .filter(({ id, channel_id }) => channel_id === channel.id && !dismissed.includes(id))
      .map((message) => ({ at: message.at, message })),
    ...(channel.type === ChannelType.DM ? [] : notes).map((note) => ({ at: note.at, note })),
    ...mine.map((attempt) => ({ at: attempt.at, attempt })),
  ].sort((a, b) => a.at - b.at);

  const isSending = mine.some(({ error }) => !error);
  const scrolling = useFollowing(channel.id, isSending);

  function dismiss(id: string): void {
    setDismissed([...dismissed, id]);
    focusComposer();
  }

  return (
    <div class="timeline" {...scrolling}>
      <div
        role="log"
        aria-label="Messages"
        onKeyDown={(event) =>
          event.altKey || document.querySelector(":modal") || moveFocus(event, event.currentTarget, "article")
        }
      >
        <Welcome channel={channel} />
        {items.map((item, index) => {
          if ("note" in item) return <NoteLine key={`note ${item.note.id}`} note={item.note} />;
          if ("attempt" in item) return <AttemptLine key={`attempt ${item.at}`} attempt={item.attempt} />;
          const { message } = item;
          return (
            <Message
              key={message.id}
              message={message}
              continues={continues(message, items[index - 1])}
              onDismiss={() => dismiss(message.id)}
            />
          );
        })}
        {typingIn.includes(channel.id) && (
          <div class="message">
            <Waiting>{personById(botId)?.name ?? ""} is typing…</Waiting>
          </div>
        )}
      </div>
    </div>
  );
}

function continues(message: ShownMessage, above: Item | undefined): boolean {
  if (!above || !("message" in above) || message.interaction_metadata || message.message_reference) return false;
  const isSoon = message.at - above.at < GROUP_MS;
  return isSoon && above.message.author.id === message.author.id && !hasFlag(above.message, MessageFlags.Ephemeral);
}

const NOTES = {
  joined: { icon: LogIn, text: "joined the server" },
  left: { icon: LogOut, text: "is no longer in the server" },
  banned: { icon: Gavel, text: "was banned" },
  unbanned: { icon: ShieldCheck, text: "was unbanned" },
  "timed-out": { icon: Clock, text: "was timed out" },
};

function NoteLine({ note }: { note: Note }): VNode {
  const { userId, kind, at } = note;
  const isLatest = world().notes.findLast((other) => other.userId === userId)?.id === note.id;
  return (
    <div class="note" data-kind={kind}>
      <Icon of={NOTES[kind].icon} />
      <span>
        <Name id={userId} /> {NOTES[kind].text} {kind === "unbanned" && banLength(note)}
      </span>
      <Timestamp at={at} format="T" />
      {isLatest && personById(userId)?.membership === "gone" && (
        <button type="button" class="text-button" onClick={() => perform({ type: "rejoin" }, userId)}>
          Bring them back
        </button>
      )}
    </div>
  );
}

function banLength({ id, userId, at }: Note): string {
  const ban = world().notes.findLast((note) => note.kind === "banned" && note.userId === userId && note.id < id);
  return ban && at - ban.at < 120_000 ? `after ${Math.round((at - ban.at) / 1000)} s` : "";
}

function AttemptLine({ attempt: { userId, name, error } }: { attempt: Attempt }): VNode {
  return (
    <article class="message attempt" tabIndex={-1}>
      <Used userId={userId} name={name} />
      <Logo />
      {error ? <Failure title="The command failed." reason={error} /> : <Waiting>Sending command…</Waiting>}
    </article>
  );
}
