// @english-only: the dashboard is not translated.

import type { SettingsSection } from "edgewise";
import {
  type AdminContext,
  attributes,
  badge,
  button,
  card,
  form,
  type Html,
  html,
  icon,
  icons,
  markdown,
  notice,
  type PageRequest,
  type SectionInputs,
  sectionInputs,
} from "edgewise/dashboard";
import { formatAction } from "../actions.ts";
import { listActiveFilters, type SettingsReader } from "../filters/index.ts";
import { inspectNativeRules, type NativeReport } from "../native/index.ts";
import { nativeSettings } from "../native/settings.ts";
import { applyDraft, type Draft } from "../replay/draft.ts";
import { automodSettings, type Preset, presetLabels, sectionByFilter, sections } from "../settings.ts";
import { actionTones } from "./results.ts";

const presetDescriptions: Readonly<Record<Preset, string>> = {
  off: "Automod does nothing. Your filter settings are kept.",
  relaxed: "Stops only obvious spam and mass mentions, with short timeouts.",
  standard: "Also stops invites, bad names and slurs. Suits most servers.",
  strict: "Lower limits, longer timeouts, and warnings. For servers that are often targeted.",
};

/** One form for all sections, so that changes to several of them can be tried and saved together. */
export async function renderSettings(ctx: AdminContext, request: PageRequest, draft: Draft): Promise<Awaited<Html>> {
  const shown = applyDraft(ctx, draft);
  const getInputs = (section: SettingsSection): Promise<SectionInputs> =>
    sectionInputs(ctx, request, section, { values: shown.get(section) });
  const filterSections = sections.filter((section) => section !== automodSettings && section !== nativeSettings);
  const [general, native, report, filters] = await Promise.all([
    getInputs(automodSettings),
    getInputs(nativeSettings),
    inspectNativeRules(ctx),
    Promise.all(filterSections.map(async (section) => ({ section, inputs: await getInputs(section) }))),
  ]);

  const { preset: _, watchMode, ...exemptions } = general.fields;
  const preset = request.form.get(presetInput) ?? shown.get(automodSettings).preset;
  const filterPanels = filters.map(({ section, inputs }) =>
    renderPanel(section.title, summarizeFilters(ctx, shown, section), inputs),
  );
  const body = html`
    ${card({ title: "Preset", lead: "A starting point for every filter" }, html`${renderPresets(preset)}${watchMode}`)}
    <section class="card flush panels" aria-label="Filters">
      ${filterPanels}
      ${renderPanel("Exemptions", summarizeExemptions(shown), { ...general, fields: exemptions })}
    </section>
    ${card(
      {
        title: nativeSettings.title,
        lead: "Discord can block messages before they're posted, even while the bot is offline",
      },
      html`${renderNativeReport(ctx, report)}${native.seen}<div class="fields">${Object.values(native.fields)}</div>`,
    )}
    <div class="savebar">
      ${button(html`${icon(icons.FlaskConical)}Try it first`, "primary", { formaction: ctx.href("/automod/replay") })}
      ${button("Save")}
    </div>`;
  return form(ctx, "/automod", body, { class: "stack", "data-draft": true });
}

const presetInput = `${automodSettings.id}.preset`;

function renderPresets(chosen: string): Html {
  const options = Object.entries(presetLabels).map(
    ([value, label]) => html`<label class="preset">
      <input type="radio"${attributes({ name: presetInput, value, checked: value === chosen })}>
      <strong>${label}</strong>
      <span class="hint">${presetDescriptions[value as Preset]}</span>
    </label>`,
  );
  return html`<div class="presets" role="radiogroup" aria-label="Preset">${options}</div>`;
}

function renderPanel(title: string, summary: Html, { seen, fields, hasProblem }: SectionInputs): Html {
  return html`<details${attributes({ open: hasProblem })}>
    <summary><strong>${title}</strong><span class="effects">${summary}</span>${icon(icons.ChevronRight)}</summary>
    ${seen}<div class="fields">${Object.values(fields)}</div>
  </details>`;
}

function summarizeFilters({ t }: AdminContext, settings: SettingsReader, section: SettingsSection): Html {
  const active = listActiveFilters(t, settings).filter(({ filter }) => sectionByFilter[filter] === section);
  if (active.length === 0) return html`<span><span>${section.description}</span><em>Not in use</em></span>`;
  return html`${active.map(
    ({ filter, description, action }) =>
      html`<span><span>${description}</span>${badge(formatAction(t, action, filter), actionTones[action.kind])}</span>`,
  )}`;
}

function summarizeExemptions(settings: SettingsReader): Html {
  const { exemptStaff, exemptRoles, exemptChannels } = settings.get(automodSettings);
  const count = ({ length }: readonly string[], noun: string): string[] =>
    length > 0 ? [`${length} ${noun}${length === 1 ? "" : "s"}`] : [];
  const exempt = [
    "bots",
    ...(exemptStaff ? ["staff"] : []),
    ...count(exemptRoles, "role"),
    ...count(exemptChannels, "channel"),
  ];
  return html`<span>Automod ignores ${new Intl.ListFormat("en").format(exempt)}</span>`;
}

function renderNativeReport(ctx: AdminContext, { blocked, problems }: NativeReport): Html {
  const rules = blocked.map((name) => html`<li>${icon(icons.CircleCheck)}${name}</li>`);
  const summary =
    rules.length > 0
      ? html`<ul class="enforced" aria-label="What Discord blocks">${rules}</ul>`
      : problems.length === 0 && html`<p class="muted">With the saved settings, the bot has no rules in Discord.</p>`;
  return html`${summary}${problems.map((problem) => notice("caution", markdown(ctx, problem)))}`;
}
