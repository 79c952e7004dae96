import { html, raw } from "hono/html";
import type { Member } from "../world/member.ts";
import type { World } from "../world/world.ts";

type Html = ReturnType<typeof html>;

export interface Authorization {
  redirectUri: string;
  scopes: string[];
  state: string | undefined;
}

const SCOPE_MEANINGS: Record<string, string> = { identify: "your name", guilds: "which servers you are in" };

const STYLE = `
  body { display: grid; place-items: center; min-height: 100dvh; margin: 0; background: #11151c; color: #dde3ec;
    font: 15px/1.45 -apple-system, "Segoe UI", Inter, Roboto, Arial, system-ui, sans-serif }
  main { box-sizing: border-box; width: min(420px, 100vw - 24px); margin: 12px; padding: 28px; border-radius: 14px;
    background: #1f2632 }
  h1 { margin: 6px 0; color: #f7f9fc; font-size: 22px }
  h2 { margin: 18px 0 8px; color: #97a3b6; font-size: 12px; letter-spacing: .04em; text-transform: uppercase }
  p { margin: 0 } small { color: #f5c26b }
  button { display: flex; justify-content: space-between; width: 100%; margin-top: 6px; padding: 11px 14px; border: 0;
    border-radius: 8px; background: #2a3342; color: #f7f9fc; font: inherit; cursor: pointer }
  button span { color: #aab5c5 } button:hover { outline: 2px solid #8db4ff }
  .cancel { justify-content: center; margin-top: 14px; background: none; color: #aab5c5 }`;

/** Discord would ask the user who is logged in. This page offers every account instead. */
export function consentPage({ application, guilds }: World, { scopes }: Authorization): Html {
  const groups = [...guilds.values()].map(
    ({ name, members }) => html`<h2>${name}</h2>${members.filter(({ user }) => !user.bot).map(accountButton)}`,
  );
  const learns = new Intl.ListFormat("en").format(scopes.map((scope) => SCOPE_MEANINGS[scope] ?? scope));
  return page(
    `Log in to ${application.bot.name}`,
    html`<p>It will be able to see ${learns}. Choose an account.</p>
      <form method="post">${groups}<button class="cancel">Cancel</button></form>`,
  );
}

export function refusalPage(problem: string): Html {
  return page(problem, html`<p>Discord would refuse this request too.</p>`);
}

function accountButton(member: Member): Html {
  const right = member.can("ManageGuild") ? "can manage the server" : "can't manage the server";
  return html`<button name="user" value="${member.id}"><b>${member.user.name}</b> <span>${right}</span></button>`;
}

function page(title: string, body: Html): Html {
  return html`<!doctype html><html lang="en"><meta charset="utf-8"><title>${title}</title>
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
    <style>${raw(STYLE)}</style>
    <main><small>Simulated Discord</small><h1>${title}</h1>${body}</main></html>`;
}
