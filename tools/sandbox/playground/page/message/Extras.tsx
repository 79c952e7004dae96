import type { APIMessage, APIMessageSnapshot, APIPoll } from "discord-api-types/v10";
import type { VNode } from "preact";
import { Markdown } from "../markdown/Markdown.tsx";
import { Icon } from "../ui/Icon.tsx";
import { Forward, Sticker } from "../ui/icons.ts";
import { Embed } from "./Embed.tsx";
import { Attachment } from "./Media.tsx";

export function Forwarded({ message }: APIMessageSnapshot): VNode {
  return (
    <div class="stack forwarded">
      <small class="muted">
        <Icon of={Forward} /> Forwarded
      </small>
      {message.content && <Markdown text={message.content} />}
      {message.attachments.map((file) => (
        <Attachment key={file.id} file={file} />
      ))}
      {message.embeds.map((embed, index) => (
        <Embed key={index} embed={embed} />
      ))}
      <Stickers list={message.sticker_items} />
    </div>
  );
}

export function Poll({ poll }: { poll: APIPoll }): VNode {
  return (
    <div class="stack poll">
      <strong>{poll.question.text}</strong>
      {poll.answers.map(({ answer_id, poll_media }) => (
        <span key={answer_id}>{poll_media.text}</span>
      ))}
    </div>
  );
}

/** The page loads no images from Discord, so a sticker shows as its name. */
export function Stickers({ list = [] }: { list: APIMessage["sticker_items"] }): VNode[] {
  return list.map(({ id, name }) => (
    <span key={id} class="sticker">
      <Icon of={Sticker} /> {name}
    </span>
  ));
}
