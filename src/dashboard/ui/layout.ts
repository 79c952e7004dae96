import { displayName } from "edgewise";
import type { AdminContext, LoadedPage, View } from "../page.ts";
import { account, brand, document } from "./document.ts";
import { attributes, type Html, html, icon, withInlineCode } from "./html.ts";
import { ChevronLeft, ChevronsUpDown, Puzzle } from "./icons.ts";
import { avatar } from "./parts.ts";

interface LayoutProps {
  readonly pages: readonly LoadedPage[];
  readonly current: LoadedPage;
  readonly view: View;
  readonly banner: Html | undefined;
}

export function layout(ctx: AdminContext, { pages, current, view, banner }: LayoutProps): Html {
  const { server, csrf, href } = ctx;
  const links = pages.map((page) => {
    const link = attributes({ href: href(page.path), "aria-current": page === current && "page" });
    return html`<a${link}>${icon(page.icon ?? Puzzle)}${page.label}</a>`;
  });
  const { title, parent, lead, actions, assets } = view;
  return document(
    { title: `${title} · ${server.name}`, assets, csrf },
    html`<div class="shell">
      <header class="sidebar">
        <a class="skip" href="#content">Skip to content</a>
        ${brand}
        <a class="server" href="/dashboard" title="Choose another server">
          ${avatar(server.name)}<span class="grow">${server.name}</span>${icon(ChevronsUpDown)}
        </a>
        <nav aria-label="This server">${links}</nav>
        ${account(displayName(ctx.user), csrf)}
      </header>
      <main id="content"${attributes({ class: view.wide && "wide" })}>
        <div class="heading">
          <div>
            ${parent && html`<a class="parent" href="${href(parent.path)}">${icon(ChevronLeft)}${parent.label}</a>`}
            <h1>${title}</h1>
            ${lead && html`<p class="muted">${withInlineCode(lead)}</p>`}
          </div>
          ${actions && html`<div class="row">${actions}</div>`}
        </div>
        ${banner}${view.body}
      </main>
    </div>`,
  );
}
