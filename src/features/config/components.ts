import * as z from "zod";
import {
  type Button,
  button,
  type Component,
  type Feature,
  featureRoleWarnings,
  form,
  type Guards,
  hour,
  isOffered,
  localMap,
  type MemberContext,
  type Message,
  type SectionValues,
  SettingsConflict,
  type SettingsSection,
  staleComponentError,
  update,
} from "../../framework/index.ts";

// What the panel and the set-up guide share.

export const managersOnly: Guards = { permissions: ["ManageGuild"] };

const sectionState = z.object({ sectionId: z.string() });

/** The features that an admin has any say over. */
export function listConfigurableFeatures(ctx: MemberContext): Feature[] {
  return ctx.bot.features.filter((feature) => isOffered(feature, ctx) && (!feature.alwaysOn || feature.settings));
}

export function getFeature(ctx: MemberContext, id: string | undefined): Feature {
  const feature = listConfigurableFeatures(ctx).find((candidate) => candidate.id === id);
  if (!feature) throw staleComponentError();
  return feature;
}

export function getSection(ctx: MemberContext, id: string): { section: SettingsSection; feature: Feature } {
  const found = ctx.bot.sections.get(id);
  if (!found || !isOffered(found.feature, ctx)) throw staleComponentError();
  return found;
}

/** Confirms a change to these features, with any role conflicts that they now have. */
export async function formatSavedNotice(ctx: MemberContext, features: readonly Feature[]): Promise<string> {
  const warnings = await featureRoleWarnings(ctx, features);
  return [ctx.t("✅ Saved."), ...warnings.map((warning) => `⚠️ ${warning}`)].join("\n");
}

/** What each admin's open form was prefilled with, so that submitting it undoes nothing saved since. */
const prefills = localMap<SectionValues>("config.prefills", { lifetime: 12 * hour });
const prefillKey = ({ user }: MemberContext, sectionId: string): string => `${sectionId}/${user.id}`;

export interface SectionEditor {
  readonly edit: Button<typeof sectionState>;
  readonly components: readonly Component[];
}

/** A button that opens a section's form, prefilled. Once that is saved, the message becomes `pageAfter`. */
export function sectionEditor(
  name: string,
  pageAfter: (ctx: MemberContext, sectionId: string) => Promise<Message>,
): SectionEditor {
  const sectionForm = form({
    name: `${name}.save`,
    ...managersOnly,
    state: sectionState,
    layout(ctx, { sectionId }) {
      const { section } = getSection(ctx, sectionId);
      return { title: section.title, fields: section.schema };
    },
    saved: (ctx, { sectionId }) => ctx.settings.get(getSection(ctx, sectionId).section),
    async run(ctx, values, { sectionId }) {
      const key = prefillKey(ctx, sectionId);
      const seen = prefills.get(ctx, key);
      const { section, feature } = getSection(ctx, sectionId);
      try {
        await ctx.settings.save(section, values, ctx.user.id, seen && { seen, t: ctx.t });
      } catch (error) {
        if (error instanceof SettingsConflict) prefills.set(ctx, key, error.seen);
        throw error;
      }
      prefills.delete(ctx, key);
      return update({ ...(await pageAfter(ctx, sectionId)), content: await formatSavedNotice(ctx, [feature]) });
    },
  });
  const edit = button({
    name: `${name}.edit`,
    ...managersOnly,
    state: sectionState,
    run(ctx, state) {
      const values = ctx.settings.get(getSection(ctx, state.sectionId).section);
      prefills.set(ctx, prefillKey(ctx, state.sectionId), values);
      return sectionForm.open(ctx, state, values);
    },
  });
  return { edit, components: [edit, sectionForm] };
}
