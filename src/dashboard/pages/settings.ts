import { type Feature, plainLine, UserError } from "edgewise";
import { formatCommandTitle } from "edgewise/commands";
import { featureRoleWarnings } from "edgewise/members";
import { findSetupCommand, loadSetupState } from "edgewise/settings";
import { listConfigurableFeatures } from "../../features/config/index.ts";
import { type AdminContext, get, type Page, type PageRequest, post, type Redirect, type View } from "../page.ts";
import { button, form, hidden, switchButton } from "../ui/forms.ts";
import { type Html, html, icon, withInlineCode } from "../ui/html.ts";
import { ChevronRight, SlidersHorizontal } from "../ui/icons.ts";
import { markdown } from "../ui/markdown.ts";
import { badge, emptyState, notice } from "../ui/parts.ts";
import { saveSection, sectionForm } from "./section-form.ts";

const settings = { label: "Settings", path: "/settings" };

export default {
  icon: SlidersHorizontal,
  endpoints: [
    get("/settings", listFeatures),
    get("/settings/:feature", showFeature),
    post("/settings/:feature/switch", switchFeature, { otherwise: listFeatures }),
    post("/settings/:feature/reset", resetFeature, { otherwise: showFeature }),
    post("/settings/:feature/sections/:section", save, { otherwise: showFeature }),
  ],
} satisfies Page;

async function listFeatures(ctx: AdminContext): Promise<View> {
  await loadSetupState(ctx);
  const cards = listConfigurableFeatures(ctx).map(
    (feature) => html`<li class="card feature">
      <header>
        <h2><a href="${ctx.href(getFeaturePath(feature))}">${ctx.t.declared(feature.title)}${icon(ChevronRight)}</a></h2>
        ${renderSwitch(ctx, feature, "list")}
      </header>
      <p class="muted">${withInlineCode(ctx.t.declared(feature.description))}</p>
      ${ctx.settings.stateOf(feature) === "not-set-up" && html`<p>${badge("Not set up", "caution")}</p>`}
    </li>`,
  );
  return {
    title: "Settings",
    lead: "Turn features on and off, or click one to change its settings",
    body: html`<ul class="grid features">${cards}</ul>`,
  };
}

async function showFeature(ctx: AdminContext, request: PageRequest): Promise<View> {
  await loadSetupState(ctx);
  const feature = getFeature(ctx, request);
  const title = ctx.t.declared(feature.title);
  const forms = await Promise.all(
    (feature.settings ?? []).map((section) => sectionForm(ctx, request, feature, section)),
  );
  const warnings = (await featureRoleWarnings(ctx, [feature])).map((text) => notice("caution", markdown(ctx, text)));
  const question = `Reset all ${title} settings to their defaults?`;
  const reset = form(ctx, `${getFeaturePath(feature)}/reset`, button("Reset to defaults"), {
    "data-confirm": question,
  });
  const none = emptyState(SlidersHorizontal, "This feature has no settings", describeWhereToManage(ctx, feature));
  return {
    title,
    lead: ctx.t.declared(feature.description),
    parent: settings,
    actions: html`${forms.length > 0 && reset}${renderSwitch(ctx, feature, "feature")}`,
    body: html`${stateNotice(ctx, feature)}${warnings}${forms.length > 0 ? forms : none}`,
  };
}

function describeWhereToManage(ctx: AdminContext, feature: Feature): Html | string {
  const names = (feature.commands ?? []).map(({ name }) => `\`/${name}\``);
  const commands = names.length > 0 && withInlineCode(new Intl.ListFormat("en").format(names));
  const [page] = feature.dashboard?.pages ?? [];
  if (page) {
    const inDiscord = commands && html`, or with ${commands} in Discord`;
    return html`Manage it on the <a href="${ctx.href(page.path)}">${page.label}</a> page${inDiscord}.`;
  }
  return commands
    ? html`Use ${commands} in Discord instead.`
    : "Use the switch above to turn it on or off for this server.";
}

function stateNotice(ctx: AdminContext, feature: Feature): Html | undefined {
  const state = ctx.settings.stateOf(feature);
  if (state === "on") return undefined;
  if (state === "off")
    return notice("caution", "This feature is turned off. Its settings will apply once you turn it on.");
  const route = findSetupCommand(ctx.bot, feature);
  if (!route)
    return notice(
      "caution",
      "This feature isn't set up yet. Fill in the settings below and save them to start using it.",
    );
  return notice(
    "caution",
    html`This feature isn't set up yet. Use <code>${formatCommandTitle(route)}</code> in Discord to get started.`,
  );
}

function renderSwitch(ctx: AdminContext, feature: Feature, from: "list" | "feature"): Html {
  if (feature.alwaysOn) return badge("Always on");
  const on = ctx.settings.isSwitchedOn(feature);
  const state = from === "feature" && html`<strong class="state">${on ? "On" : "Off"}</strong>`;
  const body = html`${hidden("from", from)}${state}${switchButton(ctx.t.declared(feature.title), on)}`;
  return form(ctx, `${getFeaturePath(feature)}/switch`, body, { class: "row" });
}

async function switchFeature(ctx: AdminContext, request: PageRequest): Promise<Redirect> {
  const feature = getFeature(ctx, request);
  const title = plainLine(ctx.t.declared(feature.title));
  if (feature.alwaysOn) throw new UserError("{title} is always on.", { title });
  const on = request.form.get("on") === "true";
  await ctx.settings.switchFeatures({ [feature.id]: on }, ctx.user.id);
  // Only the feature's own page shows its warnings.
  const staysOnList =
    request.form.get("from") !== "feature" && (await featureRoleWarnings(ctx, [feature])).length === 0;
  const redirect = staysOnList ? settings.path : getFeaturePath(feature);
  return { redirect, notice: `Turned **${title}** ${on ? "on" : "off"}.` };
}

async function resetFeature(ctx: AdminContext, request: PageRequest): Promise<Redirect> {
  const feature = getFeature(ctx, request);
  if (feature.settings) await ctx.settings.reset(feature.settings, ctx.user.id);
  return { redirect: getFeaturePath(feature), notice: "These settings have been reset to their defaults." };
}

async function save(ctx: AdminContext, request: PageRequest): Promise<Redirect> {
  const feature = getFeature(ctx, request);
  const section = feature.settings?.find(({ id }) => id === request.params.section);
  if (!section) throw new UserError("That form no longer exists. Reload the page and try again.");
  await saveSection(ctx, request, section);
  return { redirect: getFeaturePath(feature), notice: `Saved **${plainLine(ctx.t.declared(section.title))}**.` };
}

function getFeature(ctx: AdminContext, { params }: PageRequest): Feature {
  const feature = listConfigurableFeatures(ctx).find(({ id }) => id === params.feature);
  if (!feature)
    throw new UserError("That feature isn't available in this server. Open Settings to see the ones that are.");
  return feature;
}

function getFeaturePath({ id }: Feature): string {
  return `/settings/${id}`;
}
