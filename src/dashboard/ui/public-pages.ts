import { type AppContext, buildInviteUrl, isAvailable } from "../../framework/index.ts";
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
      <p class="lead">Settings, cases, feeds and rules, for a server's owner and those who have Manage Server.</p>
      ${reason && notice("caution", markdown(undefined, reason))}
      <p><a class="button primary large" href="/dashboard/login${query}">${icon(LogIn)}Log in with Discord</a></p>
      <p class="hint">The bot sees your profile and which servers you are in. It can't act as you.</p>`,
  );
}

export function disabledPage(redirectUri: string): Html {
  return publicLayout(
    "The dashboard is off",
    undefined,
    html`<h1>The dashboard is off</h1>
      <p class="lead">Admins can change every setting in Discord, with <code>/config</code>.
        If you run this bot, three steps turn the dashboard on.</p>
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
  const none = emptyState(Server, "No servers yet", "You own or manage no server that this bot is in.");
  return publicLayout(
    "Your servers",
    session,
    html`<h1>Choose a server</h1>
      ${links.length > 0 ? html`<ul class="servers">${links}</ul>` : none}
      <p class="muted">Is one missing? <a href="${inviteUrl(ctx)}">Invite the bot</a>, then
        <a href="/dashboard/login">refresh this list</a>.</p>`,
  );
}

export function errorPage(status: number, reason: string, session: Session | undefined): Html {
  const title = { 403: "You can't do that here", 404: "Page not found" }[status] ?? "That did not work";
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
