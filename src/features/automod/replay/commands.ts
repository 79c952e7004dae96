import {
  button,
  type Component,
  command,
  form,
  type Guards,
  type MemberContext,
  type Message,
  option,
  row,
  type SettingsSection,
  select,
  staleComponentError,
  update,
} from "edgewise";
import * as z from "zod";
import { describeNativeRules } from "../native/index.ts";
import { automodSettings, presetLabels, sections } from "../settings.ts";
import { applyDraft, describeDraft, editDraft, getDraft, hashDraft, saveDraft, storeDraft } from "./draft.ts";
import { replay } from "./replay.ts";
import { isReplayOn, turnOnReplay } from "./storage.ts";
import { buildReplayEmbed } from "./view.ts";

/** People try automod before they turn it on, so all of this works while the preset is off. */
const guards: Guards = { permissions: ["ManageGuild"], setsUp: true };
const draftState = z.object({ draftId: z.string() });
const membersPerGroup = 6;

export const replayCommand = command({
  name: "replay",
  description: "See who a change to automod would have flagged in recent chat, without saving it",
  ...guards,
  private: true,
  options: {
    level: option.choice("The preset to try. Leave it out to start from the current settings", presetLabels).optional(),
  },
  run(ctx, { level }) {
    const saved = ctx.settings.get(automodSettings);
    const draft = editDraft({}, automodSettings, saved, { ...saved, preset: level ?? saved.preset });
    return buildPanel(ctx, storeDraft(ctx, draft));
  },
});

const startButton = button({ name: "automod.replay", ...guards, private: true, run: (ctx) => buildPanel(ctx, "") });

const sectionMenu = select.string({
  name: "automod.replay-section",
  ...guards,
  state: draftState,
  run(ctx, [sectionId = ""], { draftId }) {
    const values = applyDraft(ctx, getDraft(ctx, draftId)).get(getSection(sectionId));
    return sectionForm.open(ctx, { draftId, sectionId }, values);
  },
});

const sectionForm = form({
  name: "automod.replay-edit",
  ...guards,
  state: draftState.extend({ sectionId: z.string() }),
  // @declared-texts: the title and fields come from a settings section.
  layout(_ctx, { sectionId }) {
    const section = getSection(sectionId);
    return { title: section.title, fields: section.schema };
  },
  saved: (ctx, { sectionId }) => ctx.settings.get(getSection(sectionId)),
  async run(ctx, values, { draftId, sectionId }) {
    const section = getSection(sectionId);
    const draft = editDraft(getDraft(ctx, draftId), section, ctx.settings.get(section), values);
    return update(await buildPanel(ctx, storeDraft(ctx, draft)));
  },
});

const saveButton = button({
  name: "automod.replay-save",
  ...guards,
  state: draftState.extend({ hash: z.string() }),
  async run(ctx, { draftId, hash }) {
    const { t } = ctx;
    const draft = getDraft(ctx, draftId);
    const changes = describeDraft(ctx, draft);
    if (await saveDraft(ctx, draft, hash)) {
      return update({ content: [t("✅ Saved."), ...changes, ...(await describeNativeRules(ctx))].join("\n") });
    }
    const content = t(
      "The automod settings changed after your replay, so I didn't save anything. Here's a new replay for you to check first.",
    );
    return update({ ...(await buildPanel(ctx, draftId)), content });
  },
});

const turnOnButton = button({
  name: "automod.replay-on",
  ...guards,
  state: draftState,
  async run(ctx, { draftId }) {
    const content = await turnOnReplay(ctx);
    return update({ ...(await buildPanel(ctx, draftId)), content });
  },
});

export const replayComponents: readonly Component[] = [startButton, sectionMenu, sectionForm, saveButton, turnOnButton];

/** Adds a button that starts a replay to the first section in `/config`. */
export function withReplayButton(all: readonly SettingsSection[]): SettingsSection[] {
  const actions: SettingsSection["actions"] = (ctx) => [
    startButton.view(ctx, {}, { label: ctx.t("Try a change first") }),
  ];
  return all.map((section, index) => (index === 0 ? { ...section, actions } : section));
}

async function buildPanel(ctx: MemberContext, draftId: string): Promise<Message> {
  const { t } = ctx;
  const draft = getDraft(ctx, draftId);
  const hash = await hashDraft(ctx, draft);
  const embed = await buildReplayEmbed(ctx, draft, await replay(ctx, draft, membersPerGroup));
  const options = sections.map(({ id, title }) => ({ value: id, label: t.declared(title) }));
  const buttons = [
    ...(draftId ? [saveButton.view(ctx, { draftId, hash }, { label: t("Save these changes"), style: "success" })] : []),
    ...(isReplayOn(ctx) ? [] : [turnOnButton.view(ctx, { draftId }, { label: t("Turn on replay") })]),
  ];
  const menu = sectionMenu.view(ctx, { draftId }, { placeholder: t("Try changing a setting…"), options });
  return { embeds: [embed], components: [row(menu), row(...buttons)] };
}

function getSection(id: string): SettingsSection {
  const section = sections.find((each) => each.id === id);
  if (!section) throw staleComponentError();
  return section;
}
