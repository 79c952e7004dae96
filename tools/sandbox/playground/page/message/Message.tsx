import { type APIMessage, ApplicationCommandType, MessageFlags } from "discord-api-types/v10";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ShownMessage } from "../../snapshot.ts";
import { perform, send } from "../api.ts";
import { focusComposer, replyTo } from "../composer/draft.ts";
import { Markdown } from "../markdown/Markdown.tsx";
import { openEditForm, openForwardForm } from "../modal/client-forms.ts";
import { contextCommands, openPersonMenu } from "../shell/menus.tsx";
import { viewer, world } from "../state.ts";
import { Avatar, Name } from "../ui/Avatar.tsx";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { Ellipsis, Eye, Forward, PencilLine, Reply, SmilePlus, Trash2 } from "../ui/icons.ts";
import { openMenu } from "../ui/Menu.tsx";
import { Timestamp } from "../ui/Timestamp.tsx";
import { Components, Interact } from "./Components.tsx";
import { Embed } from "./Embed.tsx";
import { Forwarded, Poll, Stickers } from "./Extras.tsx";
import { Attachment, Attachments, isAt } from "./Media.tsx";
import { Failure, Used, Waiting } from "./Notices.tsx";
import { pickReaction, Reactions } from "./Reactions.tsx";

export const hasFlag = (message: APIMessage, flag: MessageFlags): boolean => ((message.flags ?? 0) & flag) !== 0;

interface Props {
  message: ShownMessage;
  /** It continues the message above, so it needs no heading. */
  continues: boolean;
  onDismiss(): void;
}

export function Message({ message, continues, onDismiss }: Props): VNode {
  const { author } = message;
  const isPrivate = hasFlag(message, MessageFlags.Ephemeral);
  return (
    <article
      class="message"
      tabIndex={-1}
      data-private={isPrivate}
      data-pinged={pingsViewer(message)}
      data-continues={continues}
    >
      <Origin message={message} />
      {!continues && (
        <header>
          <button
            type="button"
            class="author"
            tabIndex={-1}
            onClick={(event) => openPersonMenu(author.id, event.currentTarget)}
          >
            <Avatar id={author.id} fallback={author.username} />
            <Name id={author.id} fallback={author.username} />
          </button>
          {author.bot && <span class="tag">App</span>}
          <Timestamp at={Date.parse(message.timestamp)} format="t" />
          {hasFlag(message, MessageFlags.Crossposted) && <small class="muted">Published</small>}
        </header>
      )}
      {hasFlag(message, MessageFlags.Loading) ? (
        <Waiting>{author.username} is thinking…</Waiting>
      ) : (
        <Body message={message} />
      )}
      {isPrivate ? (
        <small class="private">
          <Icon of={Eye} /> Only you can see this ·
          <button type="button" class="text-button" onClick={onDismiss}>
            Dismiss message
          </button>
        </small>
      ) : (
        <Toolbar message={message} />
      )}
    </article>
  );
}

function Body({ message }: { message: APIMessage }): VNode {
  const [error, setError] = useState<string | undefined>();
  async function interact(customId: string, values?: string[]): Promise<void> {
    const target = { messageId: message.id, customId };
    setError(undefined);
    setError((await send(values ? { type: "select", ...target, values } : { type: "click", ...target })).error);
  }
  return (
    <Attachments.Provider value={message.attachments}>
      <div class="stack message-body">
        {message.content && (
          <div class="content">
            <Markdown text={message.content} />
            {message.edited_timestamp && <small class="muted"> (edited)</small>}
          </div>
        )}
        {message.message_snapshots?.map((snapshot, index) => (
          <Forwarded key={index} {...snapshot} />
        ))}
        {message.poll && <Poll poll={message.poll} />}
        <Stickers list={message.sticker_items} />
        {looseFiles(message).map((file) => (
          <Attachment key={file.id} file={file} />
        ))}
        {!hasFlag(message, MessageFlags.SuppressEmbeds) &&
          message.embeds.map((embed, index) => <Embed key={index} embed={embed} />)}
        <Interact.Provider value={interact}>
          <Components list={message.components ?? []} />
        </Interact.Provider>
        {error && <Failure title="This interaction failed." reason={error} />}
        <Reactions message={message} />
      </div>
    </Attachments.Provider>
  );
}

/** The line above a message that says which command or message it answers. */
function Origin({ message }: { message: ShownMessage }): VNode | null {
  const { command, referenced_message: original } = message;
  if (command) return <Used {...command} />;
  if (!message.message_reference || message.message_snapshots) return null;
  if (!original)
    return (
      <div class="origin">
        <em>The original message was deleted</em>
      </div>
    );
  return (
    <div class="origin">
      <Avatar id={original.author.id} fallback={original.author.username} />
      <Name id={original.author.id} fallback={original.author.username} />
      <div class="excerpt" inert>
        <Markdown text={original.content || "*Attachment or embed*"} />
      </div>
    </div>
  );
}

function Toolbar({ message }: { message: APIMessage }): VNode {
  function reply(): void {
    replyTo.value = message;
    focusComposer();
  }
  function more(anchor: HTMLElement): void {
    const remove = {
      label: "Delete message",
      icon: Trash2,
      run: () => perform({ type: "delete", messageId: message.id }),
    };
    const edit = { label: "Edit message", icon: PencilLine, run: () => openEditForm(message) };
    const forward = { label: "Forward", icon: Forward, run: () => openForwardForm(message) };
    const isEditable = message.author.id === world().viewerId && message.content !== "";
    openMenu({
      anchor,
      label: "Message",
      items: [
        ...contextCommands(ApplicationCommandType.Message, message.id),
        ...(isEditable ? [edit] : []),
        forward,
        remove,
      ],
    });
  }
  return (
    <div class="toolbar">
      <IconButton icon={SmilePlus} label="Add a reaction" onClick={(anchor) => pickReaction(message, anchor)} />
      <IconButton icon={Reply} label="Reply" onClick={reply} />
      <IconButton icon={Ellipsis} label="More" onClick={more} />
    </div>
  );
}

/** Discord hides a file that an embed shows, and with components V2 every file that no component shows. */
function looseFiles(message: APIMessage): APIMessage["attachments"] {
  if (hasFlag(message, MessageFlags.IsComponentsV2)) return [];
  const shown = message.embeds.flatMap((e) => [e.image?.url, e.thumbnail?.url, e.author?.icon_url, e.footer?.icon_url]);
  return message.attachments.filter((file) => !shown.some((url) => url && isAt(file, url)));
}

function pingsViewer({ mentions, mention_roles: roles, mention_everyone: everyone }: APIMessage): boolean {
  const { viewerId } = world();
  const held = viewer.value?.roleIds ?? [];
  return everyone || mentions.some(({ id }) => id === viewerId) || roles.some((id) => held.includes(id));
}
