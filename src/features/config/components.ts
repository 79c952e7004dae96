import {
  type Button,
  button,
  type Component,
  type Feature,
  form,
  type Guards,
  hour,
  localMap,
  type MemberContext,
  type Message,
  type SettingsSection,
  staleComponentError,
  update,
} from "edgewise";
import { SettingsConflict } from "edgewise/errors";
import { assertServerOwner, featureRoleWarnings } from "edgewise/members";
import { isOffered, type SectionValues } from "edgewise/settings";
import * as z from "zod";

// The components and helpers that `/config` and `/setup` share.

export const managersOnly: Guards = { permissions: ["ManageGuild"] };

const sectionState = z.object({ sectionId: z.string() });

/** The features that an admin can turn off or configure. */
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

/** The confirmation after a save, followed by any role conflicts that these features now have. */
export async function formatSavedNotice(ctx: MemberContext, features: readonly Feature[]): Promise<string> {
  const warnings = await featureRoleWarnings(ctx, features);
  return [ctx.t("✅ Saved."), ...warnings.map((warning) => `⚠️ ${warning}`)].join("\n");
}

/** The values that each admin's open form was prefilled with, so that submitting it does not undo newer changes. */
const prefills = localMap<SectionValues>("config.prefills", { lifetime: 12 * hour });
const prefillKey = ({ user }: MemberContext, sectionId: string): string => `${sectionId}/${user.id}`;

export interface SectionEditor {
  readonly edit: Button<typeof sectionState>;
  readonly components: readonly Component[];
}

/** Creates a button that opens a section's prefilled form. After a save, the message is replaced with `buildPage`. */
export function sectionEditor(
  name: string,
  buildPage: (ctx: MemberContext, sectionId: string) => Promise<Message>,
): SectionEditor {
  const sectionForm = form({
    name: `${name}.save`,
    ...managersOnly,
    state: sectionState,
    // @declared-texts: the title and fields come from a settings section.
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
      return update({ ...(await buildPage(ctx, sectionId)), content: await formatSavedNotice(ctx, [feature]) });
    },
  });
  const edit = button({
    name: `${name}.edit`,
    ...managersOnly,
    state: sectionState,
    async run(ctx, state) {
      const { section } = getSection(ctx, state.sectionId);
      // Saving checks this too, but only after they have filled in the form.
      if (section.serverOwnerOnly) await assertServerOwner(ctx);
      const values = ctx.settings.get(section);
      prefills.set(ctx, prefillKey(ctx, state.sectionId), values);
      return sectionForm.open(ctx, state, values);
    },
  });
  return { edit, components: [edit, sectionForm] };
}
