import { type SettingsSection, UserError } from "edgewise";
import { FormError, SettingsConflict } from "edgewise/errors";
import { createInspection, listFields, parseChanges, refreshEntry, type SectionValues } from "edgewise/settings";
import * as z from "zod";
import type { AdminContext, PageRequest } from "../page.ts";
import { hidden } from "./forms.ts";
import type { Html } from "./html.ts";
import { markdown } from "./markdown.ts";
import { readEntry, schemaField } from "./schema-form.ts";

/** The inputs of a settings section. Put all of them in a `form`, which can have other sections too. */
export interface SectionInputs {
  /** A hidden input that `readSection` needs to tell what was edited. */
  readonly seen: Html;
  /** By key. Each is named `<prefix>.<key>`, and the prefix is the section's ID by default. */
  readonly fields: Readonly<Record<string, Html>>;
  /** Whether one of the fields shows a problem. */
  readonly hasProblem: boolean;
}

/** A section as it was submitted. It can be passed to `ctx.settings.saveAll`. */
export interface SubmittedSection {
  readonly section: SettingsSection;
  readonly values: SectionValues;
  readonly form: { readonly seen: SectionValues; readonly t: AdminContext["t"] };
}

/** Says which section of a form the problems belong to. */
class SectionError extends FormError {
  readonly sectionId: string;

  constructor(sectionId: string, { problems }: FormError) {
    super(problems);
    this.sectionId = sectionId;
  }
}

/** Renders a section's inputs with these values, or with the user's input if it was just rejected. */
export async function sectionInputs(
  ctx: AdminContext,
  { form: sent, failure }: PageRequest,
  section: SettingsSection,
  { values = ctx.settings.get(section), prefix = section.id }: { values?: SectionValues; prefix?: string } = {},
): Promise<SectionInputs> {
  const seenBefore = parseSeenValues(sent, section);
  const isAtFault =
    (failure instanceof SectionError || failure instanceof SettingsConflict) && failure.sectionId === section.id;
  const problems = isAtFault ? failure.problems : [];
  const inspection = createInspection(ctx);
  const fields = listFields(section.schema).map(async (field) => {
    const value = values[field.key];
    const stored = value === undefined ? undefined : field.control.toEntry(value);
    const problem = problems.find(({ key }) => key === field.key)?.problem;
    const entry = seenBefore
      ? readEntry(ctx, sent, prefix, field)
      : await refreshEntry(field, stored, { ...inspection, saved: value });
    const props = {
      formId: section.id,
      prefix,
      entry,
      problem: problem === undefined ? undefined : markdown(ctx, problem),
    };
    return [field.key, await schemaField(ctx, field, props)] as const;
  });
  const seen = isAtFault && failure instanceof SettingsConflict ? failure.seen : seenBefore;
  return {
    seen: hidden(getSeenName(section), JSON.stringify(seen ?? ctx.settings.get(section))),
    fields: Object.fromEntries(await Promise.all(fields)),
    hasProblem: problems.length > 0,
  };
}

/** Reads and checks what was submitted for `sectionInputs`. If it throws, `sectionInputs` shows each problem. */
export async function readSection(
  ctx: AdminContext,
  { form }: PageRequest,
  section: SettingsSection,
  prefix: string = section.id,
): Promise<SubmittedSection> {
  const seen = parseSeenValues(form, section);
  if (!seen) throw new UserError("The form was incomplete, so nothing was saved. Check it and save again.");
  const entries = listFields(section.schema).map((field) => [field.key, readEntry(ctx, form, prefix, field)]);
  try {
    const values = await parseChanges(ctx, section.schema, ctx.settings.get(section), Object.fromEntries(entries));
    return { section, values, form: { seen, t: ctx.t } };
  } catch (error) {
    throw error instanceof FormError ? new SectionError(section.id, error) : error;
  }
}

function getSeenName({ id }: SettingsSection): string {
  return `seen:${id}`;
}

/** Reads the values that the form originally showed. They are used to detect edited fields, and are never saved. */
function parseSeenValues(form: URLSearchParams, section: SettingsSection): SectionValues | undefined {
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(form.get(getSeenName(section)) ?? ""));
  } catch {
    return undefined;
  }
}
