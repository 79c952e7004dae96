import type { AppContext } from "edgewise";
import { buildInviteUrl } from "edgewise/commands";
import { isAvailable } from "edgewise/settings";
import { serverPath } from "../page.ts";
import type { Session } from "../scope.ts";
import { account, brand, document } from "./document.ts";
import { type Html, html, icon } from "./html.ts";
import { ChevronRight, LogIn, Server } from "./icons.ts";
import { markdown } from "./markdown.ts";
import { avatar, emptyState, notice } from "./parts.ts";

// The pages outside any server: login, the server picker and errors.

function publicLayout(title: string, session: Session | undefined, body: Html): Html {
  return document(
    { title },
    html`<header class="topbar">${brand}${session && account(session.name, session.csrf)}</header>
      <main class="entrance">${body}</main>`,
  );
}

export function loginPage({ next, reason }: { next?: string; reason?: string }): Html {
  const query = next?.startsWith("/dashboard/servers/") ? `?${new URLSearchParams({ next })}` : "";
  return publicLayout(
    "Log in",
    undefined,
    html`<h1>Run your server, <em>edgewise</em>.</h1>
      <p class="lead">Manage settings, moderation cases, feeds and automation rules for any server where you have
        the Manage Server permission.</p>
      ${reason && notice("caution", markdown(undefined, reason))}
      <p><a class="button primary large" href="/dashboard/login${query}">${icon(LogIn)}Log in with Discord</a></p>
      <p class="hint">The bot can see your profile and which servers you're in. It can't act on your behalf.</p>`,
  );
}

export function disabledPage(redirectUri: string): Html {
  return publicLayout(
    "The dashboard isn't set up",
    undefined,
    html`<h1>The dashboard isn't set up</h1>
      <p class="lead">Server admins can still change every setting with <code>/config</code> in Discord. If you host
        this bot, follow these steps to turn on the dashboard.</p>
      <ol class="card steps">
        <li>In <a href="https://discord.com/developers/applications">Discord's Developer Portal</a>, open your
          application's OAuth2 page and add this redirect: <code>${redirectUri}</code></li>
        <li>On the same page, reset the client secret and copy it.</li>
        <li>Run <code>npx edgewise init --client-secret &lt;secret&gt;</code>, which sets
          <code>DISCORD_CLIENT_SECRET</code>, and then <code>npx edgewise deploy</code>.</li>
      </ol>`,
  );
}

export function pickerPage(ctx: AppContext, session: Session, servers: readonly { id: string; name: string }[]): Html {
  const links = servers
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map(
      ({ id, name }) => html`<li><a class="server" href="${serverPath(id)}">
        ${avatar(name)}<span class="grow">${name}</span>${icon(ChevronRight)}
      </a></li>`,
    );
  const none = emptyState(Server, "No servers yet", "This bot isn't in any of the servers that you own or manage.");
  return publicLayout(
    "Your servers",
    session,
    html`<h1>Choose a server</h1>
      ${links.length > 0 ? html`<ul class="servers">${links}</ul>` : none}
      <p class="muted">Don't see your server? <a href="${inviteUrl(ctx)}">Invite the bot</a>, then
        <a href="/dashboard/login">refresh this list</a>.</p>`,
  );
}

export function errorPage(status: number, reason: string, session: Session | undefined): Html {
  const title = { 403: "You don't have access", 404: "Page not found" }[status] ?? "Something went wrong";
  return publicLayout(
    title,
    session,
    html`<h1>${title}</h1>
      <p class="lead">${markdown(undefined, reason)}</p>
      <p><a class="button" href="/dashboard">Your servers</a></p>`,
  );
}

function inviteUrl({ bot, config }: AppContext): string {
  const available = bot.features.filter((feature) => isAvailable(feature, config));
  return buildInviteUrl(config.DISCORD_APPLICATION_ID, available);
}
