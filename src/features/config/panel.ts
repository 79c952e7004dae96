import * as z from "zod";
import {
  buildMenuPage,
  button,
  type Component,
  command,
  confirmation,
  type Feature,
  findMenuPage,
  loadSetupState,
  type MemberContext,
  type Message,
  pageState,
  row,
  select,
  update,
} from "../../framework/index.ts";
import { configurableFeatures, featureById, managersOnly, savedNotice, sectionById, sectionEditor } from "./editing.ts";
import { featureEmbed, overviewEmbed } from "./views.ts";

const featureState = z.object({ featureId: z.string() });

export const configCommand = command({
  name: "config",
  description: "Turn features on and off, and change their settings",
  ...managersOnly,
  private: true,
  before: loadSetupState,
  run: (ctx) => overviewPage(ctx, 0),
});

const openFeature = select.string({
  name: "config.open",
  ...managersOnly,
  run: async (ctx, [featureId]) => update(await featurePage(ctx, featureById(ctx, featureId))),
});

const toOverview = button({
  name: "config.back",
  ...managersOnly,
  state: pageState,
  run: (ctx, { page }) => update(overviewPage(ctx, page)),
});

// It carries the wanted state and does not flip the current one, so a stale panel does what its label says.
const switchFeature = button({
  name: "config.switch",
  ...managersOnly,
  state: featureState.extend({ on: z.boolean() }),
  async run(ctx, { featureId, on }) {
    const feature = featureById(ctx, featureId);
    await ctx.settings.switchFeatures({ [feature.id]: on }, ctx.user.id);
    return update({ ...(await featurePage(ctx, feature)), content: await savedNotice(ctx, [feature]) });
  },
});

const askReset = button({
  name: "config.reset",
  ...managersOnly,
  private: true,
  state: featureState,
  run(ctx, state) {
    const title = ctx.t(featureById(ctx, state.featureId).title);
    return confirmReset.ask(ctx, state, ctx.t("Put all settings of {title} back to their defaults?", { title }));
  },
});

const confirmReset = confirmation({
  name: "config.confirm-reset",
  ...managersOnly,
  label: "Reset",
  state: featureState,
  async run(ctx, { featureId }) {
    const feature = featureById(ctx, featureId);
    await ctx.settings.reset(feature.settings ?? [], ctx.user.id);
    return { ...(await featurePage(ctx, feature)), content: ctx.t("✅ Reset.") };
  },
});

const editor = sectionEditor("config", (ctx, sectionId) => featurePage(ctx, sectionById(ctx, sectionId).feature));

export const panelComponents: readonly Component[] = [
  openFeature,
  toOverview,
  switchFeature,
  askReset,
  confirmReset,
  ...editor.components,
];

function overviewPage(ctx: MemberContext, page: number): Message {
  const { shown, rows } = buildMenuPage(ctx, configurableFeatures(ctx), page, toOverview);
  const options = shown.map(({ id, title }) => ({ value: id, label: ctx.t(title) }));
  return {
    embeds: [overviewEmbed(ctx, shown)],
    components: [row(openFeature.view(ctx, {}, { placeholder: ctx.t("Choose a feature…"), options })), ...rows],
  };
}

async function featurePage(ctx: MemberContext, feature: Feature): Promise<Message> {
  const { t } = ctx;
  const { id: featureId, settings: sections = [] } = feature;
  const on = ctx.settings.isSwitchedOn(feature);
  const edits = sections.map(({ id, title }) =>
    editor.edit.view(ctx, { sectionId: id }, { label: t("Edit {title}", { title: t(title) }), style: "primary" }),
  );
  const actions = sections.flatMap((section) => section.actions?.(ctx) ?? []);
  const page = findMenuPage(configurableFeatures(ctx).indexOf(feature));
  const controls = [toOverview.view(ctx, { page }, { label: t("Back") })];
  if (!feature.alwaysOn) {
    const look = on ? { label: t("Turn off") } : ({ label: t("Turn on"), style: "success" } as const);
    controls.push(switchFeature.view(ctx, { featureId, on: !on }, look));
  }
  if (sections.length > 0) controls.push(askReset.view(ctx, { featureId }, { label: t("Reset") }));
  return { embeds: [await featureEmbed(ctx, feature)], components: [row(...edits, ...actions), row(...controls)] };
}
