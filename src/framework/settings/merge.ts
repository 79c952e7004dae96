import { formatFieldValue, listFields } from "../forms/control.ts";
import { FormError } from "../forms/values.ts";
import type { Translate } from "../services/translate.ts";
import type { SettingsSection } from "./section.ts";

/** The values of one settings section, by key. */
export type SectionValues = Readonly<Record<string, unknown>>;

/** Someone else changed a field while this admin was editing it. */
export class SettingsConflict extends FormError {
  /** The values that the admin has now been shown. Submitting the form again with these succeeds. */
  readonly seen: SectionValues;
  readonly sectionId: string | undefined;

  constructor(problems: FormError["problems"], seen: SectionValues, sectionId?: string) {
    super(problems);
    this.seen = seen;
    this.sectionId = sectionId;
  }
}

export function findChangedKeys(before: SectionValues, after: SectionValues): string[] {
  return Object.keys({ ...before, ...after }).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
}

/** Applies only the fields that the admin changed in their form on top of the current values. */
export function mergeEdits(
  t: Translate,
  { id, schema }: SettingsSection,
  { seen, edited, current }: Readonly<Record<"seen" | "edited" | "current", SectionValues>>,
): SectionValues {
  const pick = (values: SectionValues, keys: string[]): SectionValues =>
    Object.fromEntries(keys.map((key) => [key, values[key]]));
  const [mine, theirs] = [findChangedKeys(seen, edited), findChangedKeys(seen, current)];
  const merged = { ...current, ...pick(edited, mine) };
  const disputed = findChangedKeys(edited, current).filter((key) => theirs.includes(key));
  // Two edits that are valid separately may be invalid together.
  const clashes = schema.safeParse(merged).success ? disputed.filter((key) => mine.includes(key)) : disputed;
  if (clashes.length === 0) return merged;

  const problems = listFields(schema)
    .filter(({ key }) => clashes.includes(key))
    .map((field) => {
      const { key, control } = field;
      const shown = formatFieldValue(t, field, current[key]);
      const problem = shown
        ? t("Someone changed this to {shown} while you were editing. Submit again to overwrite their change.", {
            shown,
          })
        : t("Someone cleared this while you were editing. Submit again to overwrite their change.");
      return { key, label: t.declared(control.label), problem };
    });
  throw new SettingsConflict(problems, { ...seen, ...pick(current, clashes) }, id);
}
