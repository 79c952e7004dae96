import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { prefill } from "../composer/draft.ts";
import { channelById, openChannel, personById, roleById } from "../state.ts";
import { cssColor } from "../ui/color.ts";
import { Spoiler } from "../ui/Spoiler.tsx";
import { Timestamp } from "../ui/Timestamp.tsx";
import { WebLink } from "../ui/WebLink.tsx";
import { type MarkdownNode, parseMarkdown } from "./parse.ts";

export function Markdown({ text }: { text: string }): VNode {
  const nodes = useMemo(() => parseMarkdown(text), [text]);
  return <div class="markdown">{nodes.map(draw)}</div>;
}

const TAGS = {
  em: "em",
  strong: "strong",
  underline: "u",
  strikethrough: "s",
  blockQuote: "blockquote",
  subtext: "small",
} as const;

function draw(node: MarkdownNode): ComponentChildren {
  switch (node.type) {
    case "text":
      return node.content;
    case "br":
      return "\n";
    case "inlineCode":
      return <code>{node.content}</code>;
    case "codeBlock":
      return <pre>{node.content}</pre>;
    case "spoiler":
      return <Spoiler>{node.content.map(draw)}</Spoiler>;
    case "heading": {
      const Tag = node.level === 1 ? "h3" : node.level === 2 ? "h4" : "h5";
      return <Tag>{node.content.map(draw)}</Tag>;
    }
    case "list": {
      const items = node.items.map((item, index) => <li key={index}>{item.map(draw)}</li>);
      return node.start === null ? <ul>{items}</ul> : <ol start={node.start}>{items}</ol>;
    }
    case "link":
    case "url":
    case "autolink":
      return <WebLink url={node.target}>{node.content.map(draw)}</WebLink>;
    case "everyone":
    case "here":
      return <span class="mention">@{node.type}</span>;
    case "user":
      return <span class="mention">@{personById(node.id)?.name ?? "unknown-user"}</span>;
    case "role": {
      const role = roleById(node.id);
      return (
        <span class="mention" style={{ "--tint": cssColor(role?.color) }}>
          @{role?.name ?? "unknown-role"}
        </span>
      );
    }
    case "channel": {
      const channel = channelById(node.id);
      if (!channel) return <span class="mention">#unknown</span>;
      return (
        <button type="button" class="mention" onClick={() => openChannel(channel.id)}>
          #{channel.name}
        </button>
      );
    }
    case "slashCommand":
      return (
        <button type="button" class="mention" onClick={() => prefill(`/${node.fullName} `)}>
          /{node.fullName}
        </button>
      );
    case "emoji":
      return <Emoji emoji={node} />;
    case "timestamp":
      return <Timestamp at={Number(node.timestamp) * 1000} format={node.format ?? "f"} />;
    default: {
      const Tag = TAGS[node.type];
      return <Tag>{node.content.map(draw)}</Tag>;
    }
  }
}

/** A custom emoji's image lives on Discord's CDN, so the playground shows its name. */
export function Emoji({ emoji }: { emoji: { id?: string | null; name?: string | null } }): VNode {
  return emoji.id ? <span class="custom-emoji">:{emoji.name ?? "emoji"}:</span> : <span>{emoji.name}</span>;
}
