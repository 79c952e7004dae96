import { hour, localMap, type MemberContext, type SettingsSection, UserError } from "edgewise";
import { formatFieldValue, listFields, type SectionValues } from "edgewise/settings";
import { hashText } from "edgewise/text";
import type * as z from "zod";
import type { SettingsReader } from "../filters/index.ts";
import { sections } from "../settings.ts";

/** Unsaved values by section ID and then by field. Null clears a field. */
export type Draft = Readonly<Record<string, SectionValues>>;

/** A draft never changes, so an ID always stands for what was replayed. Only its author can use it. */
const drafts = localMap<Draft>("automod.drafts", { lifetime: 12 * hour });

/** Returns the draft's ID, which is empty if it has no changes. */
export function storeDraft(ctx: MemberContext, draft: Draft): string {
  if (Object.keys(draft).length === 0) return "";
  const id = crypto.randomUUID().slice(0, 8);
  drafts.set(ctx, `${ctx.user.id}/${id}`, draft);
  return id;
}

export function getDraft(ctx: MemberContext, id: string): Draft {
  const draft = id === "" ? {} : drafts.get(ctx, `${ctx.user.id}/${id}`);
  if (!draft) throw new UserError("Those unsaved changes have expired. Start a new replay.");
  return draft;
}

/** Returns a draft in which this section has these values. It keeps only those that differ from `saved`. */
export function editDraft(draft: Draft, section: SettingsSection, saved: SectionValues, values: SectionValues): Draft {
  const changes = listFields(section.schema)
    .filter(({ key }) => !isSame(values[key], saved[key]))
    .map(({ key }) => [key, values[key] ?? null]);
  const { [section.id]: _, ...others } = draft;
  return changes.length > 0 ? { ...others, [section.id]: Object.fromEntries(changes) } : others;
}

/** The settings as they would be with the draft saved. */
export function applyDraft({ settings }: MemberContext, draft: Draft): SettingsReader {
  return {
    get<Schema extends z.ZodObject>(section: SettingsSection<Schema>): z.output<Schema> {
      const changes = Object.entries(draft[section.id] ?? {}).map(([key, value]) => [key, value ?? undefined]);
      if (changes.length === 0) return settings.get(section);
      return section.schema.parse({ ...settings.get(section), ...Object.fromEntries(changes) });
    },
  };
}

/** Describes each change in markdown, such as "**Preset:** Off → Standard". */
export function describeDraft(ctx: MemberContext, draft: Draft): string[] {
  const { t } = ctx;
  const changed = applyDraft(ctx, draft);
  return sections.flatMap((section, index) => {
    const [before, after] = [ctx.settings.get(section), changed.get(section)];
    return listFields(section.schema)
      .filter(({ key }) => !isSame(before[key], after[key]))
      .map((field) => {
        const names = new Set([...(index > 0 ? [section.title] : []), field.control.label]);
        const show = (values: SectionValues): string => formatFieldValue(t, field, values[field.key]) || t("*not set*");
        return `**${[...names].map((name) => t.declared(name)).join(" › ")}:** ${show(before)} → ${show(after)}`;
      });
  });
}

/** Identifies the settings that a draft results in, to tell later whether they are still what was replayed. */
export function hashDraft(ctx: MemberContext, draft: Draft): Promise<string> {
  const changed = applyDraft(ctx, draft);
  return hashText(JSON.stringify(sections.map((section) => changed.get(section))));
}

/** Saves exactly what was replayed. Returns false, and saves nothing, if other settings have changed since. */
export async function saveDraft(ctx: MemberContext, draft: Draft, replayedHash: string): Promise<boolean> {
  if ((await hashDraft(ctx, draft)) !== replayedHash) return false;
  const changed = applyDraft(ctx, draft);
  const edits = sections
    .filter(({ id }) => id in draft)
    .map((section) => ({ section, values: changed.get(section), form: { seen: ctx.settings.get(section), t: ctx.t } }));
  await ctx.settings.saveAll(edits, ctx.user.id);
  return true;
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
