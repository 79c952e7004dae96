// @english-only: the dashboard is not translated.

import { type AdminContext, button, card, form, type Html, hidden, html, markdown, table } from "edgewise/dashboard";
import { describeDraft, getDraft, hashDraft } from "../replay/draft.ts";
import { formatDisclaimer, formatVerdict, summarizeReplay } from "../replay/format.ts";
import { replay } from "../replay/replay.ts";
import { isReplayOn } from "../replay/storage.ts";
import { renderResult, resultColumns } from "./results.ts";

const membersPerGroup = 50;

export async function renderReplay(ctx: AdminContext, draftId: string): Promise<Awaited<Html>> {
  const draft = getDraft(ctx, draftId);
  const hash = await hashDraft(ctx, draft);
  const changes = describeDraft(ctx, draft).map((change) => html`<li>${markdown(ctx, change)}</li>`);
  const result = await replay(ctx, draft, membersPerGroup);

  const state = html`${hidden("draft", draftId)}${hidden("hash", hash)}`;
  const buttons = html`<div class="row">
    ${changes.length > 0 && form(ctx, "/automod/replay/save", html`${state}${button("Save these changes", "primary")}`)}
    ${!isReplayOn(ctx) && form(ctx, "/automod/replay/turn-on", html`${state}${button("Turn on replay")}`)}
    <a class="button quiet" href="${ctx.href("/automod")}">${changes.length > 0 ? "Discard" : "Close"}</a>
  </div>`;
  const summary = card(
    { title: changes.length > 0 ? "Replay of your unsaved changes" : "Replay of the current settings" },
    html`${changes.length > 0 && html`<ul class="changes">${changes}</ul>`}
      <div>
        <p>${markdown(ctx, await summarizeReplay(ctx, draft, result))}</p>
        <p class="hint">${formatDisclaimer(ctx.t)}</p>
      </div>
      ${buttons}`,
  );
  const groups = result.groups.map(({ verdict, total, members }) => {
    const rows = members.map((member) => renderResult(ctx, member));
    return html`<h3>${formatVerdict(ctx.t, verdict, draft)} (${total})</h3>
      ${table(resultColumns, rows, html``)}
      ${total > rows.length && html`<p class="hint">Showing the ${rows.length} with the harshest outcomes.</p>`}`;
  });
  return html`<div class="stack replay">${summary}${groups}</div>`;
}
