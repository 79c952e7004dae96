import type { APIButtonComponent, APIEmbed } from "discord-api-types/v10";
import {
  button,
  type Component,
  colors,
  command,
  type Feature,
  type MemberContext,
  type Message,
  row,
  select,
  staleComponentError,
  update,
} from "edgewise";
import { pageState, splitIntoMenuPages } from "edgewise/messages";
import { isServerOwnerOnly, loadSetupState } from "edgewise/settings";
import { diagnose, listPermissionTips } from "edgewise/status";
import * as z from "zod";
import { formatSavedNotice, getSection, listConfigurableFeatures, managersOnly, sectionEditor } from "../components.ts";
import { buildSectionField, formatSetupHint } from "../views.ts";

// Setup has one step per page of features, then one per settings section of an enabled feature, then a final check.
const featuresStepPrefix = "@features";
const checkStepId = "@check";

export const setupCommand = command({
  name: "setup",
  description: "Set up the bot for this server, step by step",
  ...managersOnly,
  private: true,
  before: loadSetupState,
  run: (ctx) => buildFeaturesStep(ctx, 0),
});

const stepButton = button({
  name: "setup.step",
  ...managersOnly,
  state: z.object({ step: z.string() }),
  async run(ctx, { step }) {
    if (step === checkStepId) return update(await buildCheckStep(ctx));
    if (!step.startsWith(featuresStepPrefix)) return update(await buildSectionStep(ctx, step));
    return update(buildFeaturesStep(ctx, Number(step.slice(featuresStepPrefix.length))));
  },
});

const chooseFeatures = select.string({
  name: "setup.features",
  ...managersOnly,
  state: pageState,
  async run(ctx, chosen, { page }) {
    const features = getSwitchablePage(ctx, page);
    const switches = features.map(({ id }) => [id, chosen.includes(id)] as const);
    await ctx.settings.switchFeatures(Object.fromEntries(switches), ctx.user.id);
    return update({ ...buildFeaturesStep(ctx, page), content: await formatSavedNotice(ctx, features) });
  },
});

const editor = sectionEditor("setup", buildSectionStep);

export const setupComponents: readonly Component[] = [stepButton, chooseFeatures, ...editor.components];

function listSwitchablePages(ctx: MemberContext): Feature[][] {
  // One owner-only feature in the list would get an admin's whole selection refused.
  const switchable = listConfigurableFeatures(ctx).filter(
    (feature) => !feature.alwaysOn && !isServerOwnerOnly(feature),
  );
  return splitIntoMenuPages(switchable);
}

function getSwitchablePage(ctx: MemberContext, page: number): Feature[] {
  const features = listSwitchablePages(ctx)[page];
  if (!features) throw staleComponentError();
  return features;
}

function buildFeaturesStep(ctx: MemberContext, page: number): Message {
  const { t, settings } = ctx;
  const options = getSwitchablePage(ctx, page).map((feature) => ({
    value: feature.id,
    label: t.declared(feature.title),
    description: t.declared(feature.description),
    default: settings.isSwitchedOn(feature),
  }));
  const appearance = { options, min_values: 0, max_values: options.length, placeholder: t("All features are off") };
  const step = buildStepPage(ctx, featuresStepPrefix + page, {
    title: t("Choose your features"),
    description: t(
      "Pick the features you want in this server. Each step is saved as you go, and you can change everything later with `/config`.",
    ),
  });
  return { ...step, components: [row(chooseFeatures.view(ctx, { page }, appearance)), ...(step.components ?? [])] };
}

async function buildSectionStep(ctx: MemberContext, sectionId: string): Promise<Message> {
  const { t } = ctx;
  const { section, feature } = getSection(ctx, sectionId);
  const { value } = await buildSectionField(ctx, section);
  const description = [t.declared(section.description), ...formatSetupHint(ctx, feature), value].join("\n\n");
  const edit = editor.edit.view(ctx, { sectionId }, { label: t("Edit"), style: "primary" });
  const actions = section.actions?.(ctx) ?? [];
  return buildStepPage(ctx, sectionId, { title: t.declared(section.title), description }, edit, ...actions);
}

async function buildCheckStep(ctx: MemberContext): Promise<Message> {
  const { t } = ctx;
  const [problems, tips] = await Promise.all([diagnose(ctx), listPermissionTips(ctx)]);
  const fields = tips.map((value) => ({ name: t("Optional permission"), value }));
  if (problems.length === 0) {
    const description = t(
      "I didn't find any problems with my role, permissions or channels. Use `/help` to see what I can do.",
    );
    return buildStepPage(ctx, checkStepId, { title: t("All set"), description, fields, color: colors.good });
  }
  const description = problems.map((problem) => `- ${problem}`).join("\n");
  const again = stepButton.view(ctx, { step: checkStepId }, { label: t("Check again"), style: "primary" });
  return buildStepPage(
    ctx,
    checkStepId,
    { title: t("Almost done"), description, fields, color: colors.caution },
    again,
  );
}

function buildStepPage(ctx: MemberContext, step: string, embed: APIEmbed, ...actions: APIButtonComponent[]): Message {
  const { t } = ctx;
  // The current step stays in the list even if someone has turned its feature off meanwhile.
  const sections = [...ctx.bot.sections].filter(
    ([id, { feature, section }]) => id === step || (ctx.settings.isSwitchedOn(feature) && !section.advanced),
  );
  const steps = [
    ...listSwitchablePages(ctx).map((_, page) => featuresStepPrefix + page),
    ...sections.map(([id]) => id),
    checkStepId,
  ];
  const index = steps.indexOf(step);
  const link = (target: string | undefined, label: string): APIButtonComponent[] =>
    target === undefined ? [] : [stepButton.view(ctx, { step: target }, { label })];
  const footer = { text: t("Step {step} of {steps}", { step: index + 1, steps: steps.length }) };
  return {
    embeds: [{ color: colors.neutral, ...embed, footer }],
    components: [row(...link(steps[index - 1], t("Back")), ...actions, ...link(steps[index + 1], t("Next")))],
  };
}
