import type { APIEmbed } from "discord-api-types/v10";
import {
  button,
  colors,
  command,
  type Guards,
  group,
  type MemberContext,
  type Message,
  option,
  pager,
  row,
  timestamp,
} from "edgewise";
import { loadNames, mentionWithCachedName } from "edgewise/members";
import { excerpt } from "edgewise/text";
import * as z from "zod";
import {
  addNote,
  type ChangeResult,
  deleteCase,
  editCase,
  maxNoteLength,
  maxReasonLength,
  requireCase,
} from "../changes.ts";
import { formatCaseNumber, loadCaseNames } from "../format.ts";
import { buildLogButtons } from "../log-buttons.ts";
import type { Case, CaseNote } from "../schema.ts";
import { buildCaseEmbed } from "../views.ts";

/** As many notes of the maximum length as fit in a message beside the case. */
const notesPerPage = 5;
/** The largest integer that Postgres can store as a case number. */
const maxCaseNumber = 2 ** 31 - 1;

const caseViewersOnly: Guards = { permissions: ["ModerateMembers"], grantedWith: ["case view"] };

const number = option.integer("The case number", { min: 1, max: maxCaseNumber });

const notePages = pager({
  name: "case.notes",
  ...caseViewersOnly,
  state: z.object({ number: z.int() }),
  pageSize: notesPerPage,
  async load(ctx, { offset, limit }, { number }) {
    const notes = listVisibleNotes(ctx, await requireCase(ctx, number));
    return {
      title: ctx.t("Notes on case #{number}", { number: String(number) }),
      lines: await formatNotes(ctx, notes.slice(offset, offset + limit)),
      total: notes.length,
      empty: ctx.t("This case has no notes."),
    };
  },
});

const allNotesButton = button({
  name: "case.all-notes",
  ...caseViewersOnly,
  state: z.object({ number: z.int() }),
  private: true,
  run: (ctx, state) => notePages.open(ctx, state),
});

export const caseComponents = [notePages, allNotesButton];

export const caseGroup = group({
  name: "case",
  description: "View, correct or void a moderation case",
  permissions: ["ModerateMembers"],
  private: true,
  prefix: { default: "view" },
  commands: [
    command({
      name: "view",
      description: "Show a case and its staff notes",
      tool: { readOnly: true },
      options: { number },
      run: async (ctx, { number }) => showCase(ctx, await requireCase(ctx, number)),
    }),
    command({
      name: "edit",
      description: "Change a case's reason, or the duration of a running ban or timeout",
      help: "The duration counts from when the punishment began. For example, `/case edit number:12 duration:7d` makes a ban end seven days after it started, and `duration:permanent` makes it permanent.",
      synonyms: ["reason", "duration"],
      tool: { confirm: true },
      options: {
        number,
        duration: option.durationOrPermanent("The new total duration, such as 3d or permanent").optional(),
        reason: option.string("The new reason", { max: maxReasonLength }).optional(),
      },
      run: async (ctx, { number, ...edit }) =>
        showChange(ctx, await editCase(ctx, await requireCase(ctx, number), edit)),
    }),
    command({
      name: "delete",
      description: "Void a case so that it no longer counts. A running ban or timeout continues",
      synonyms: ["void", "delwarn", "unwarn", "pardon"],
      tool: { confirm: true },
      options: { number, reason: option.string("Why the case is being voided", { max: maxReasonLength }).optional() },
      run: async (ctx, { number, reason }) =>
        showChange(ctx, await deleteCase(ctx, await requireCase(ctx, number), reason)),
    }),
    command({
      name: "note",
      description: "Add a note to a case. Only staff can read it",
      prefix: { vanishes: true },
      tool: { confirm: true },
      options: { number, text: option.string("The note", { max: maxNoteLength }) },
      async run(ctx, { number, text }) {
        const entry = addNote(ctx, await requireCase(ctx, number), text);
        return showChange(ctx, {
          entry,
          summary: [ctx.t("Added your note to case #{number}.", { number: formatCaseNumber(entry) })],
        });
      },
    }),
  ],
});

/** The notes are left out, because this member may not be allowed to view them. */
async function showChange(ctx: MemberContext, { entry, summary }: ChangeResult): Promise<Message> {
  await loadCaseNames(ctx, [entry]);
  return { content: summary.join(" "), embeds: [buildCaseEmbed(ctx, entry)], components: buildLogButtons(ctx, entry) };
}

async function showCase(ctx: MemberContext, entry: Case): Promise<Message> {
  const notes = listVisibleNotes(ctx, entry);
  const [lines] = await Promise.all([formatNotes(ctx, notes.slice(0, notesPerPage)), loadCaseNames(ctx, [entry])]);
  const embeds: APIEmbed[] = [buildCaseEmbed(ctx, entry)];
  if (lines.length > 0)
    embeds.push({ title: ctx.t("Staff notes"), description: lines.join("\n"), color: colors.neutral });
  const components = [...(buildLogButtons(ctx, entry) ?? [])];
  if (notes.length > notesPerPage) {
    const label = ctx.t("Show all {count} notes", { count: notes.length });
    components.push(row(allNotesButton.view(ctx, { number: entry.number }, { label })));
  }
  return { embeds, components };
}

/** Newest first. Staff don't get to read the notes about themselves. */
function listVisibleNotes(ctx: MemberContext, { userId, notes }: Case): CaseNote[] {
  return userId === ctx.user.id ? [] : notes.toReversed();
}

async function formatNotes(ctx: MemberContext, notes: readonly CaseNote[]): Promise<string[]> {
  await loadNames(
    ctx,
    notes.map(({ authorId }) => authorId),
  );
  return notes.map(
    ({ authorId, at, text }) =>
      `${mentionWithCachedName(ctx, authorId)} · ${timestamp(at, "d")}\n> ${excerpt(text, maxNoteLength)}`,
  );
}
