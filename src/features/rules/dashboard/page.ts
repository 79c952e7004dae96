import { plainLine } from "edgewise";
import {
  type AdminContext,
  get,
  icons,
  type JsonResponse,
  type Page,
  type PageRequest,
  post,
  type Redirect,
} from "edgewise/dashboard";
import { deleteRule, setRuleEnabled } from "../editing.ts";
import { exportRules } from "../import-export.ts";
import { normalizeRule } from "../normalize.ts";
import { findRule, openEditor, runOperation, showDraft } from "./editor.ts";
import { importRules, showImport } from "./import.ts";
import { showRules } from "./list.ts";

export default {
  icon: icons.Workflow,
  assets: async () => (await import("./assets/index.ts")).assets,
  endpoints: [
    get("/rules", showRules),
    get("/rules/export", async (ctx) => ({ json: await exportRules(ctx), download: "rules.json" })),
    get("/rules/import", showImport),
    post("/rules/import", importRules, { otherwise: showImport }),
    get("/rules/:id", openEditor, { otherwise: showRules }),
    post("/rules/:id", runOperation, { otherwise: showDraft }),
    get("/rules/:id/export", exportOne),
    post("/rules/:id/switch", toggle, { otherwise: showRules }),
    post("/rules/:id/delete", remove, { otherwise: showRules }),
  ],
} satisfies Page;

async function exportOne(ctx: AdminContext, { params }: PageRequest): Promise<JsonResponse> {
  const { rule } = await findRule(ctx, params.id);
  return { json: normalizeRule(ctx, rule), download: `rule-${rule.name.toLowerCase()}.json` };
}

async function toggle(ctx: AdminContext, { params, form }: PageRequest): Promise<Redirect> {
  const { id, rule } = await findRule(ctx, params.id);
  const enabled = form.get("on") === "true";
  await setRuleEnabled(ctx, ctx.user.id, id, enabled);
  const state = enabled ? "on, and runs with your permissions" : "off";
  return { redirect: "/rules", notice: `**${plainLine(rule.name)}** is now ${state}.` };
}

async function remove(ctx: AdminContext, { params, form }: PageRequest): Promise<Redirect> {
  const { id, rule } = await findRule(ctx, params.id);
  await deleteRule(ctx, { id, revision: Number(form.get("revision")) });
  return { redirect: "/rules", notice: `Deleted **${plainLine(rule.name)}**.` };
}
