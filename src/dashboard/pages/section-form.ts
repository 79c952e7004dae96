import { type Feature, type SettingsSection, UserError } from "edgewise";
import { FormError, SettingsConflict } from "edgewise/errors";
import { createInspection, listFields, parseChanges, refreshEntry, type SectionValues } from "edgewise/settings";
import * as z from "zod";
import type { AdminContext, PageRequest } from "../page.ts";
import { button, form, hidden } from "../ui/forms.ts";
import { type Html, html, withInlineCode } from "../ui/html.ts";
import { markdown } from "../ui/markdown.ts";
import { readEntry, schemaField } from "../ui/schema-form.ts";

/** Renders a section's form with the current values, or with the user's input if it was just rejected. */
export async function sectionForm(
  ctx: AdminContext,
  { params, form: sent, failure }: PageRequest,
  feature: Feature,
  section: SettingsSection,
): Promise<Awaited<Html>> {
  const wasRefused = params.section === section.id;
  const current = ctx.settings.get(section);
  const problems = wasRefused && failure instanceof FormError ? failure.problems : [];
  const inspection = createInspection(ctx);
  const fields = listFields(section.schema).map(async (field) => {
    const value = current[field.key];
    const stored = value === undefined ? undefined : field.control.toEntry(value);
    const problem = problems.find(({ key }) => key === field.key)?.problem;
    return schemaField(ctx, field, {
      formId: section.id,
      entry: wasRefused
        ? readEntry(ctx, sent, field)
        : await refreshEntry(field, stored, { ...inspection, saved: value }),
      problem: problem === undefined ? undefined : markdown(ctx, problem),
    });
  });
  const seenBefore = failure instanceof SettingsConflict ? failure.seen : parseSeenValues(sent);
  const note = await section.note?.(ctx);
  const body = html`${hidden("seen", JSON.stringify((wasRefused && seenBefore) || current))}
    <div>
      <h2>${ctx.t.declared(section.title)}</h2>
      <p class="muted">${withInlineCode(ctx.t.declared(section.description))}</p>
      ${note && html`<p class="muted">${markdown(ctx, note)}</p>`}
    </div>
    <div class="stack">${await Promise.all(fields)}<div>${button("Save", "primary")}</div></div>`;
  return form(ctx, `/settings/${feature.id}/sections/${section.id}`, body, {
    class: "card section",
    "data-draft": true,
  });
}

export async function saveSection(ctx: AdminContext, { form }: PageRequest, section: SettingsSection): Promise<void> {
  const seen = parseSeenValues(form);
  if (!seen) throw new UserError("The form was incomplete, so nothing was saved. Check it and save again.");
  const entries = listFields(section.schema).map((field) => [field.key, readEntry(ctx, form, field)]);
  const values = await parseChanges(ctx, section.schema, ctx.settings.get(section), Object.fromEntries(entries));
  await ctx.settings.save(section, values, ctx.user.id, { seen, t: ctx.t });
}

/** Reads the values that the form originally showed. They are used to detect edited fields, and are never saved. */
function parseSeenValues(form: URLSearchParams): SectionValues | undefined {
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(form.get("seen") ?? ""));
  } catch {
    return undefined;
  }
}
