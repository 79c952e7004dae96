import { button, type Html, html } from "edgewise/dashboard";
import { findBlock } from "../blocks/index.ts";
import { type BlockInstance, listBlocks, type Rule } from "../format.ts";
import { restoreMentions } from "../mentions.ts";
import { normalizeRule } from "../normalize.ts";
import { operation } from "./canvas.ts";
import { fetchChoices, toStrings } from "./fields.ts";
import type { BuilderState } from "./state.ts";

function isInConflict({ base, current }: Pick<BuilderState, "base" | "current">): boolean {
  return base !== undefined && current?.revision !== base.revision;
}

/** Shown when someone else has changed or deleted the rule since this draft was opened. The draft is left untouched. */
export async function renderConflict(state: BuilderState): Promise<Awaited<Html>> {
  const { ctx, current } = state;
  if (!isInConflict(state)) return html``;
  const copy = button("Save mine as a new rule", current ? undefined : "primary", operation("copy"));
  if (!current) {
    return html`<section class="card conflict caution" role="alert">
      <div><h2>Someone deleted this rule while you were editing</h2><p>Your work is still here.</p></div>
      <div class="row">${copy}</div>
    </section>`;
  }
  // Fall back to the raw mentions, so that the draft is still shown when Discord is unavailable.
  const saved = await restoreMentions(ctx, current.rule).catch(() => current.rule);
  const [theirs, mine] = await Promise.all([describeRule(state, saved), describeRule(state, state.rule)]);
  const side = (title: string, lines: string[], others: string[]): Html => {
    const items = lines.map((line) => html`<li>${others.includes(line) ? line : html`<mark>${line}</mark>`}</li>`);
    return html`<div><h3>${title}</h3><ol>${items}</ol></div>`;
  };
  return html`<section class="card conflict caution" role="alert">
    <div>
      <h2>Someone changed this rule while you were editing</h2>
      <p>Your work is still here, and nothing has been overwritten. The differences are highlighted.</p>
    </div>
    <div class="grid">${side("Their saved version", theirs, mine)}${side("Your version", mine, theirs)}</div>
    <div class="row">
      ${button("Replace theirs with mine", "danger", operation(`overwrite ${current.revision}`))}${copy}
      <a class="button" href="${ctx.href(`/rules/${current.id}`)}" data-discard>Discard mine</a>
    </div>
  </section>`;
}

async function describeRule(state: BuilderState, rule: Rule): Promise<string[]> {
  const lines = await Promise.all(
    listBlocks(normalizeRule(state.ctx, rule)).map(([, instance]) => describeBlock(state, instance)),
  );
  return [`Name: ${rule.name}`, rule.enabled ? "On" : "Off", ...lines];
}

async function describeBlock(state: BuilderState, instance: BlockInstance): Promise<string> {
  const block = findBlock(state.ctx, instance.type);
  const parts = (block?.inputs ?? []).map(async (field) => {
    if (field.kind === "toggle") return instance[field.key] === true ? field.label : "";
    const texts = toStrings(instance[field.key]);
    const choices = await fetchChoices(state, field, texts);
    return texts.map((text) => choices.find(({ value }) => value === text)?.label ?? text).join(", ");
  });
  const details = (await Promise.all(parts)).filter(Boolean).join(" · ");
  return [block?.label ?? instance.type, details].filter(Boolean).join(": ");
}
