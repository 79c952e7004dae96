// @english-only: the dashboard is not translated.

import { UserError } from "edgewise";
import {
  type AdminContext,
  badge,
  get,
  type Html,
  html,
  icons,
  notice,
  type Page,
  type PageRequest,
  post,
  type Redirect,
  readSection,
  type SubmittedSection,
  type View,
} from "edgewise/dashboard";
import { type Draft, editDraft, getDraft, saveDraft, storeDraft } from "../replay/draft.ts";
import { turnOnReplay } from "../replay/storage.ts";
import { automodSettings, sections } from "../settings.ts";
import { renderIncidents } from "./incidents.ts";
import { renderReplay } from "./replay.ts";
import { renderSettings } from "./settings.ts";

export default {
  icon: icons.ShieldCheck,
  assets: async () => (await import("./assets.ts")).assets,
  endpoints: [
    get("/automod", (ctx, request) => show(ctx, request, request.query.get("replay")), { otherwise: show }),
    post("/automod", save, { otherwise: show }),
    post("/automod/replay", startReplay, { otherwise: show }),
    post("/automod/replay/save", saveReplayed, { otherwise: showReplayAgain }),
    post("/automod/replay/turn-on", storeMessages, { otherwise: showReplayAgain }),
  ],
} satisfies Page;

/** With a draft's ID, the page shows its replay, and the form has its values. */
async function show(ctx: AdminContext, request: PageRequest, draftId: string | null = null): Promise<View> {
  const draft = getDraft(ctx, draftId ?? "");
  const [warning, replayed, settings, incidents] = await Promise.all([
    renderWarning(ctx),
    draftId !== null && renderReplay(ctx, draftId),
    renderSettings(ctx, request, draft),
    draftId === null && renderIncidents(ctx),
  ]);
  return {
    title: "Automod",
    lead: "Stop spam, scams and unwanted words. You can try any change on recent chat before you save it.",
    actions: renderState(ctx),
    assets: ["automod.css"],
    body: html`${warning}${replayed}${settings}${incidents}`,
  };
}

function showReplayAgain(ctx: AdminContext, request: PageRequest): Promise<View> {
  return show(ctx, request, request.form.get("draft"));
}

function renderState({ settings }: AdminContext): Html {
  if (!settings.isOn("automod")) return badge("Off");
  return settings.get(automodSettings).watchMode ? badge("Watch mode", "caution") : badge("On", "good");
}

async function renderWarning(ctx: AdminContext): Promise<Html | false> {
  if (ctx.bot.features.some((feature) => feature.id === "automod" && !ctx.settings.isSwitchedOn(feature))) {
    const link = html`<a href="${ctx.href("/settings/automod")}">Settings</a>`;
    return notice("caution", html`Automod is turned off, so none of this applies. You can turn it on in ${link}.`);
  }
  const { online, refusedIntents } = await ctx.companion.state();
  if (online && !refusedIntents.includes("messageContent")) return false;
  return notice(
    "caution",
    "The bot can't read messages right now, so only Discord's AutoMod rules apply. Ask whoever hosts this bot to check its live connection to Discord.",
  );
}

/** Leaves out the sections that weren't edited. */
async function readEdits(ctx: AdminContext, request: PageRequest): Promise<SubmittedSection[]> {
  const submitted: SubmittedSection[] = [];
  for (const section of sections) submitted.push(await readSection(ctx, request, section));
  const draft = toDraft(submitted);
  return submitted.filter(({ section }) => section.id in draft);
}

function toDraft(edits: readonly SubmittedSection[]): Draft {
  return edits.reduce<Draft>((draft, { section, values, form }) => editDraft(draft, section, form.seen, values), {});
}

async function save(ctx: AdminContext, request: PageRequest): Promise<Redirect> {
  const edits = await readEdits(ctx, request);
  await ctx.settings.saveAll(edits, ctx.user.id);
  return { redirect: "/automod", notice: edits.length > 0 ? "Saved your changes." : "There were no changes to save." };
}

async function startReplay(ctx: AdminContext, request: PageRequest): Promise<Redirect> {
  return { redirect: `/automod?replay=${storeDraft(ctx, toDraft(await readEdits(ctx, request)))}` };
}

async function saveReplayed(ctx: AdminContext, { form }: PageRequest): Promise<Redirect> {
  if (!(await saveDraft(ctx, getDraft(ctx, form.get("draft") ?? ""), form.get("hash") ?? ""))) {
    throw new UserError(
      "The automod settings changed after your replay, so I didn't save anything. Here's a new replay for you to check first.",
    );
  }
  return { redirect: "/automod", notice: "Saved the changes that you tried." };
}

async function storeMessages(ctx: AdminContext, { form }: PageRequest): Promise<Redirect> {
  const query = new URLSearchParams({ replay: form.get("draft") ?? "" });
  return { redirect: `/automod?${query}`, notice: await turnOnReplay(ctx) };
}
