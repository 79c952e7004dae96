import { UserError } from "edgewise";
import {
  type AdminContext,
  button,
  form,
  html,
  type PageRequest,
  type Redirect,
  textArea,
  textField,
  type View,
} from "edgewise/dashboard";
import { checkRule } from "../editing.ts";
import { applyRules, parseRules } from "../import-export.ts";
import { parent, renderBuilder } from "./builder.ts";
import { parsePastedJson } from "./pasted-json.ts";

export function showImport(ctx: AdminContext, { form: sent }: PageRequest): View {
  const fields = html`
    ${textField({ id: "file", name: "file", label: "JSON file" }, "", { type: "file", accept: ".json" })}
    ${textArea({ id: "json", name: "json", label: "Or paste the JSON" }, sent.get("json") ?? "", { rows: 12 })}
    <div class="row">${button("Import", "primary")}</div>`;
  return {
    title: "Import rules",
    lead: "A single rule opens in the builder. A list is only imported if every rule in it is valid, and it won't replace your existing rules.",
    parent,
    assets: ["rules.css"],
    body: form(ctx, "/rules/import", fields, { class: "card import", enctype: "multipart/form-data" }),
  };
}

export async function importRules(ctx: AdminContext, { form: sent }: PageRequest): Promise<View | Redirect> {
  const text = [sent.get("file"), sent.get("json")].find((given) => given?.trim());
  if (!text) throw new UserError("Choose a file, or paste the JSON.");
  const rules = parseRules(ctx.t, parsePastedJson(text));
  const [rule, second] = rules;
  if (!rule) throw new UserError("That list doesn't contain any rules. Choose another file, or paste different JSON.");
  if (!second) {
    // Open it in the builder, where the admin can replace another server's channels and roles with their own.
    return renderBuilder({
      ctx,
      rule,
      problems: await checkRule(ctx, ctx.user.id, rule),
      isEdited: true,
      isStrict: true,
    });
  }
  const { added, warnings } = await applyRules(ctx, rules, { userId: ctx.user.id, mode: "add" });
  const summary = ctx.t.plural(added.length, "Imported {count} new rule.", "Imported {count} new rules.");
  return { redirect: "/rules", notice: [summary, ...warnings].join("\n") };
}
