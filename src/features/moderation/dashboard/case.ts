import { mention, plain, UserError } from "edgewise";
import { canUseCommand } from "edgewise/commands";
import {
  type AdminContext,
  button,
  card,
  dateTime,
  type Endpoint,
  form,
  get,
  type Html,
  hidden,
  html,
  markdown,
  type PageRequest,
  post,
  runCommand,
  textArea,
  textField,
  type View,
} from "edgewise/dashboard";
import { compactDuration } from "edgewise/text";
import { maxNoteLength, requireCase } from "../changes.ts";
import type { Case } from "../schema.ts";
import { assertCanRead, renderAction, renderModerator, renderTarget } from "./case-parts.ts";
import { casesList } from "./lists.ts";

const casePath = `${casesList.path}/:number`;

/** The page of one case. Every change runs the matching `/case` subcommand, so the checks are the same. */
export const caseEndpoints: readonly Endpoint[] = [
  get(casePath, showCase),
  subcommandEndpoint("edit", (fields) => ({
    reason: getIfChanged(fields, "reason"),
    duration: getIfChanged(fields, "duration"),
  })),
  subcommandEndpoint("note", (fields) => ({ text: fields.get("text") })),
  subcommandEndpoint("delete", (fields) => ({ reason: fields.get("why") })),
];

function subcommandEndpoint(
  name: string,
  readOptions: (fields: URLSearchParams) => Record<string, string | null>,
): Endpoint {
  return post(
    `${casePath}/${name}`,
    async (ctx, request) => {
      const number = String(parseCaseNumber(request));
      const notice = await runCommand(ctx, `case ${name}`, { number, ...readOptions(request.form) });
      return { redirect: `${casesList.path}/${number}`, notice };
    },
    { otherwise: showCase },
  );
}

/** An untouched field is left out, so that it doesn't undo what someone else has changed meanwhile. */
function getIfChanged(fields: URLSearchParams, name: string): string | null {
  const read = (key: string): string | undefined => fields.get(key)?.replaceAll("\r\n", "\n").trim();
  return read(name) === read(`${name}-before`) ? null : (read(name) ?? null);
}

function parseCaseNumber({ params: { number = "" } }: PageRequest): number {
  if (/^[1-9]\d{0,8}$/.test(number)) return Number(number);
  throw new UserError("That isn't a valid case number. Go back to the list and choose a case.");
}

async function showCase(ctx: AdminContext, request: PageRequest): Promise<View> {
  await assertCanRead(ctx, "case view");
  const entry = await requireCase(ctx, parseCaseNumber(request));
  const canChange = (name: string): boolean =>
    !entry.voidedAt && canUseCommand(ctx, `case ${name}`) && canUseCommand(ctx, entry.action);
  // As in `/case view`, staff don't get to read the notes about themselves.
  const showsNotes = entry.userId !== ctx.user.id;
  return {
    title: `Case #${entry.number}`,
    parent: casesList,
    body: html`${renderDetails(ctx, entry)}${showsNotes && renderNotes(ctx, entry, request.form)}
      <div class="grid">
        ${canChange("edit") && renderEditForm(ctx, entry, request.form)}
        ${canChange("delete") && renderDeleteForm(ctx, entry, request.form)}
      </div>`,
  };
}

function renderDetails(ctx: AdminContext, entry: Case): Html {
  const { userId, reason, createdAt, expiresAt, editedAt, editedBy, voidedAt, voidedBy, voidReason } = entry;
  const rows: [string, Html | null][] = [
    ["Action", renderAction(ctx, entry)],
    [userId ? "Member" : "Where", renderTarget(ctx, entry)],
    ["Moderator", renderModerator(ctx, entry)],
    ["Reason", reason ? markdown(ctx, plain(reason)) : html`<span class="muted">No reason given</span>`],
    ["Date", dateTime(ctx, createdAt)],
    ["Ends", expiresAt && dateTime(ctx, expiresAt)],
    ["Last edited", editedAt && renderSignature(ctx, editedBy, editedAt)],
    ["Voided", voidedAt && renderSignature(ctx, voidedBy, voidedAt)],
    ["Reason for voiding", voidReason ? markdown(ctx, plain(voidReason)) : null],
  ];
  const items = rows.map(([label, value]) => value && html`<div><dt>${label}</dt><dd>${value}</dd></div>`);
  return card({ title: "Details" }, html`<dl class="findings">${items}</dl>`);
}

function renderSignature(ctx: AdminContext, userId: string | null, at: Date): Html {
  return html`${userId && html`${markdown(ctx, mention.user(userId))}<br>`}${dateTime(ctx, at)}`;
}

function renderNotes(ctx: AdminContext, { number, notes }: Case, draft: URLSearchParams): Html {
  const items = notes.map(
    ({ authorId, text, at }) =>
      html`<div><dt>${renderSignature(ctx, authorId, new Date(at))}</dt><dd>${markdown(ctx, plain(text))}</dd></div>`,
  );
  const input = textArea({ id: "text", name: "text", label: "New note" }, draft.get("text") ?? "", {
    rows: 2,
    required: true,
    maxlength: maxNoteLength,
  });
  const fields = html`${input}<div class="row">${button("Add note")}</div>`;
  return card(
    { title: "Notes", lead: "Only staff can see notes" },
    html`${items.length > 0 && html`<dl class="findings">${items}</dl>`}
      ${canUseCommand(ctx, "case note") && form(ctx, `${casesList.path}/${number}/note`, fields, { class: "stack" })}`,
  );
}

function renderEditForm(ctx: AdminContext, entry: Case, draft: URLSearchParams): Html {
  const { number, action, createdAt, expiresAt } = entry;
  const reason = entry.reason ?? "";
  const duration = expiresAt ? compactDuration(expiresAt.getTime() - createdAt.getTime()) : "permanent";
  const hint = "Counted from when the case was opened, such as `3d`. A ban can also be `permanent`";
  const durationField = html`${hidden("duration-before", duration)}
    ${textField({ id: "duration", name: "duration", label: "Duration", hint }, draft.get("duration") ?? duration)}`;
  const fields = html`${hidden("reason-before", reason)}
    ${textArea({ id: "reason", name: "reason", label: "Reason" }, draft.get("reason") ?? reason, { rows: 2 })}
    ${(action === "ban" || action === "timeout") && durationField}
    <div class="row">${button("Save changes", "primary")}</div>`;
  return card(
    { title: "Edit", lead: "The log post is updated too" },
    form(ctx, `${casesList.path}/${number}/edit`, fields, { class: "stack" }),
  );
}

function renderDeleteForm(ctx: AdminContext, { number }: Case, draft: URLSearchParams): Html {
  const props = { id: "why", name: "why", label: "Reason for voiding", hint: "Optional" };
  const fields = html`${textField(props, draft.get("why") ?? "", { autocomplete: "off" })}
    <div class="row">${button("Delete case", "danger")}</div>`;
  return card(
    {
      title: "Delete",
      lead: "The case is voided: it stays on record, but no longer counts. A running ban or timeout continues",
    },
    form(ctx, `${casesList.path}/${number}/delete`, fields, {
      class: "stack",
      "data-confirm": `Delete case #${number}?`,
    }),
  );
}
