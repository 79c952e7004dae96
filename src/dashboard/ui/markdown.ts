import { parse } from "discord-markdown-parser";
import type { AdminContext } from "../page.ts";
import { type Html, html } from "./html.ts";

type Node = ReturnType<typeof parse>[number];

/** Renders Discord markdown as inline HTML. Without a context, mentions are shown as IDs. */
export function markdown(ctx: AdminContext | undefined, text: string): Html {
  return render(ctx, parse(text, "extended"));
}

/** Renders a date and time in the server's time zone. */
export function dateTime(ctx: AdminContext, at: Date): Html {
  const format = { dateStyle: "medium", timeStyle: "short", timeZone: ctx.settings.timeZone } as const;
  return html`<time datetime="${at.toISOString()}">${at.toLocaleString(ctx.t.locale, format)}</time>`;
}

function render(ctx: AdminContext | undefined, content: Node[] | string | undefined): Html {
  return html`${Array.isArray(content) ? content.map((node) => renderNode(ctx, node)) : content}`;
}

function renderNode(ctx: AdminContext | undefined, node: Node): Html {
  const inner = render(ctx, node.content ?? node.name);
  switch (node.type) {
    case "strong":
      return html`<strong>${inner}</strong>`;
    case "em":
      return html`<em>${inner}</em>`;
    case "inlineCode":
    case "codeBlock":
      return html`<code>${inner}</code>`;
    case "br":
    case "newline":
      return html`<br>`;
    case "url":
    case "autolink":
      return /^https?:\/\//.test(node.target) ? html`<a href="${node.target}" rel="noreferrer">${inner}</a>` : inner;
    case "emoji":
      return html`:${node.name}:`;
    case "everyone":
    case "here":
      return html`@${node.type}`;
    case "user":
    case "role":
    case "channel":
      return ctx ? renderMention(ctx, node) : html`${node.id}`;
    case "timestamp": {
      const at = new Date(Number(node.timestamp) * 1000);
      return ctx && !Number.isNaN(at.getTime()) ? dateTime(ctx, at) : html`${node.timestamp}`;
    }
    default:
      return inner;
  }
}

async function renderMention({ directory, guildId }: AdminContext, { type, id }: Node): Promise<Awaited<Html>> {
  const shown = (name: string): Html => html`<span class="mention">${name}</span>`;
  if (type === "user") return shown(`@${await directory.userName(id)}`);
  if (type === "role" && id === guildId) return shown("@everyone");
  const name =
    type === "role" ? directory.roles.find(({ value }) => value === id)?.label : await directory.channelName(id);
  return shown(name ?? `unknown ${type}`);
}
