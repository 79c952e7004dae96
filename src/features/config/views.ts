import type { APIEmbed, APIEmbedField } from "discord-api-types/v10";
import { colors, type Feature, type MemberContext, type SettingsSection } from "edgewise";
import { addNamesToMentions } from "edgewise/members";
import { findSetupCommand, formatFieldValue, listFields } from "edgewise/settings";

export function buildOverviewEmbed(ctx: MemberContext, features: readonly Feature[]): APIEmbed {
  const { t } = ctx;
  const lines = features.map(
    (feature) => `**${t.declared(feature.title)}** · ${formatState(ctx, feature)}\n${t.declared(feature.description)}`,
  );
  return { title: t("Features"), description: lines.join("\n\n"), color: colors.neutral };
}

export async function buildFeatureEmbed(ctx: MemberContext, feature: Feature): Promise<APIEmbed> {
  return {
    title: `${ctx.t.declared(feature.title)} · ${formatState(ctx, feature)}`,
    description: [ctx.t.declared(feature.description), ...formatSetupHint(ctx, feature)].join("\n\n"),
    fields: await Promise.all((feature.settings ?? []).map((section) => buildSectionField(ctx, section))),
    color: colors.neutral,
  };
}

export async function buildSectionField(ctx: MemberContext, section: SettingsSection): Promise<APIEmbedField> {
  const { t, settings } = ctx;
  const values = settings.get(section);
  const lines = listFields(section.schema).map(
    (field) => `${t.declared(field.control.label)}: ${formatFieldValue(t, field, values[field.key]) || t("*not set*")}`,
  );
  const note = await section.note?.(ctx);
  if (note) lines.push(`-# ${note}`);
  return { name: t.declared(section.title), value: await addNamesToMentions(ctx, lines.join("\n")) };
}

function formatState({ t, settings }: MemberContext, feature: Feature): string {
  return { on: t("🟢 On"), "not-set-up": t("🟡 Not set up"), off: t("⚪ Off") }[settings.stateOf(feature)];
}

/** Explains how to finish setting up a feature that is turned on but not set up. */
export function formatSetupHint({ t, settings, bot }: MemberContext, feature: Feature): string[] {
  if (settings.stateOf(feature) !== "not-set-up") return [];
  const route = findSetupCommand(bot, feature);
  if (route) return [t("To start using this feature, set it up with `{command}`.", { command: t.command(route.name) })];
  return [t("To start using this feature, click Edit, then fill in and submit the form.")];
}
