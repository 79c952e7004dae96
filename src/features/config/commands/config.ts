import {
  button,
  type Component,
  command,
  confirmation,
  type Feature,
  type MemberContext,
  type Message,
  row,
  select,
  update,
} from "edgewise";
import { buildMenuPage, findMenuPage, pageState } from "edgewise/messages";
import { loadSetupState } from "edgewise/settings";
import * as z from "zod";
import {
  formatSavedNotice,
  getFeature,
  getSection,
  listConfigurableFeatures,
  managersOnly,
  sectionEditor,
} from "../components.ts";
import { buildFeatureEmbed, buildOverviewEmbed } from "../views.ts";

const buttonsPerRow = 5;

const featureState = z.object({ featureId: z.string() });

export const configCommand = command({
  name: "config",
  description: "Turn features on or off and change their settings",
  synonyms: ["settings", "modules", "plugins", "prefix"],
  ...managersOnly,
  private: true,
  before: loadSetupState,
  run: (ctx) => buildOverviewPage(ctx, 0),
});

const openFeature = select.string({
  name: "config.open",
  ...managersOnly,
  run: async (ctx, [featureId]) => update(await buildFeaturePage(ctx, getFeature(ctx, featureId))),
});

const backButton = button({
  name: "config.back",
  ...managersOnly,
  state: pageState,
  run: (ctx, { page }) => update(buildOverviewPage(ctx, page)),
});

// The button stores the target state instead of toggling, so an outdated panel still does what its label says.
const switchFeature = button({
  name: "config.switch",
  ...managersOnly,
  state: featureState.extend({ on: z.boolean() }),
  async run(ctx, { featureId, on }) {
    const feature = getFeature(ctx, featureId);
    await ctx.settings.switchFeatures({ [feature.id]: on }, ctx.user.id);
    return update({ ...(await buildFeaturePage(ctx, feature)), content: await formatSavedNotice(ctx, [feature]) });
  },
});

const resetButton = button({
  name: "config.reset",
  ...managersOnly,
  private: true,
  state: featureState,
  run(ctx, state) {
    const title = ctx.t.declared(getFeature(ctx, state.featureId).title);
    return confirmReset.ask(ctx, state, ctx.t("Reset all {title} settings to their defaults?", { title }));
  },
});

const confirmReset = confirmation({
  name: "config.confirm-reset",
  ...managersOnly,
  label: "Reset",
  state: featureState,
  async run(ctx, { featureId }) {
    const feature = getFeature(ctx, featureId);
    await ctx.settings.reset(feature.settings ?? [], ctx.user.id);
    return { ...(await buildFeaturePage(ctx, feature)), content: ctx.t("✅ Settings reset.") };
  },
});

const editor = sectionEditor("config", (ctx, sectionId) => buildFeaturePage(ctx, getSection(ctx, sectionId).feature));

export const panelComponents: readonly Component[] = [
  openFeature,
  backButton,
  switchFeature,
  resetButton,
  confirmReset,
  ...editor.components,
];

function buildOverviewPage(ctx: MemberContext, page: number): Message {
  const { shown, rows } = buildMenuPage(ctx, listConfigurableFeatures(ctx), page, backButton);
  const options = shown.map(({ id, title }) => ({ value: id, label: ctx.t.declared(title) }));
  return {
    embeds: [buildOverviewEmbed(ctx, shown)],
    components: [row(openFeature.view(ctx, {}, { placeholder: ctx.t("Choose a feature…"), options })), ...rows],
  };
}

async function buildFeaturePage(ctx: MemberContext, feature: Feature): Promise<Message> {
  const { t } = ctx;
  const { id: featureId, settings: sections = [] } = feature;
  const on = ctx.settings.isSwitchedOn(feature);
  const edits = sections.map(({ id, title }) => {
    const label = t("Edit {title}", { title: t.declared(title) });
    return editor.edit.view(ctx, { sectionId: id }, { label, style: "primary" });
  });
  const actions = sections.flatMap((section) => section.actions?.(ctx) ?? []);
  const page = findMenuPage(listConfigurableFeatures(ctx).indexOf(feature));
  const controls = [backButton.view(ctx, { page }, { label: t("Back") })];
  if (!feature.alwaysOn) {
    const appearance = on ? { label: t("Turn off") } : ({ label: t("Turn on"), style: "success" } as const);
    controls.push(switchFeature.view(ctx, { featureId, on: !on }, appearance));
  }
  if (sections.length > 0) controls.push(resetButton.view(ctx, { featureId }, { label: t("Reset") }));
  const lines = Map.groupBy([...edits, ...actions], (_, index) => Math.floor(index / buttonsPerRow));
  const components = [...lines.values(), controls].map((buttons) => row(...buttons));
  return { embeds: [await buildFeatureEmbed(ctx, feature)], components };
}
