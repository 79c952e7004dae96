import {
  type AdminContext,
  attributes,
  badge,
  button,
  card,
  dateTime,
  type Html,
  html,
  type IconNode,
  icon,
  icons,
  markdown,
  notice,
  selectField,
  type Tone,
  textField,
} from "edgewise/dashboard";
import { findBlock, hasChannel } from "../blocks/index.ts";
import type { DryRun, Verdict } from "../dry-run.ts";
import { listBlocks } from "../format.ts";
import { getRecentRuns, type PastRun } from "../history.ts";
import { templateVariables } from "../template-variables.ts";
import { operation } from "./canvas.ts";
import { getDepth } from "./draft.ts";
import { getChannelTypes } from "./dry-run.ts";
import type { BuilderState } from "./state.ts";

const textLabels: Readonly<Record<string, string>> = {
  message: "Message",
  command: "Text",
  reaction: "Emoji",
  reaction_remove: "Emoji",
};

export async function dryRunPanel({ ctx, rule, form, dryRun }: BuilderState): Promise<Awaited<Html>> {
  const heading = { title: "Test run", lead: "See what this draft would do, without taking any action." };
  const type = rule.trigger?.type;
  if (!type) return card(heading, html`<p class="muted">Add a trigger first.</p>`);
  const props = (key: string, label: string): { id: string; name: string; label: string } => ({
    id: `sample.${key}`,
    name: `sample.${key}`,
    label,
  });
  const sent = (key: string): string => form?.get(`sample.${key}`) ?? "";
  const input = (key: string, label: string, placeholder?: string): Html =>
    textField(props(key, label), sent(key), { placeholder, autocomplete: "off" });
  const channels = await ctx.directory.channels(getChannelTypes(type)).catch(() => []);
  const isTimed =
    /^voice_(leave|move)$/.test(type) || listBlocks(rule).some(([, instance]) => instance.type === "voice_time");
  return card(
    heading,
    html`<div class="trial stack">
      ${textLabels[type] && input("text", `Sample ${textLabels[type].toLowerCase()}`)}
      ${hasChannel(ctx, rule.trigger) && selectField(props("channel", "Test in"), channels, sent("channel"))}
      ${input("user", "Member's name or ID", "You")}
      ${isTimed && input("voice", "Time in voice", "10m")}
      ${button(html`${icon(icons.FlaskConical)}Run test`, undefined, operation("try", { id: "try" }))}
    </div>
    <div class="notes" id="verdicts" tabindex="-1" data-live>${dryRun && renderVerdicts(ctx, dryRun)}</div>`,
  );
}

const marks: Readonly<Record<Verdict["outcome"], [IconNode, string, string]>> = {
  passed: [icons.CircleCheck, "good", "Passed"],
  stopped: [icons.CircleX, "bad", "Didn't pass"],
  unreached: [icons.CircleDashed, "muted", "Skipped"],
};

function renderVerdicts(ctx: AdminContext, { wouldRun, verdicts }: DryRun): Html {
  const items = verdicts.map(({ path, label, outcome, why, preview }) => {
    const [shapes, tone, word] = marks[outcome];
    return html`<li class="${tone}" data-depth="${getDepth(path)}">
      ${icon(shapes)}
      <div>
        <strong>${label}</strong><span class="unseen">: ${word}.</span>
        <p>${markdown(ctx, why)}</p>
        ${preview && html`<blockquote>${markdown(ctx, preview)}</blockquote>`}
      </div>
    </li>`;
  });
  const summary = wouldRun
    ? notice("good", "The rule would run all of its steps.")
    : notice("caution", "The rule wouldn't run all of its steps.");
  return html`${summary}<ol class="verdicts">${items}</ol>`;
}

export function variablesPanel({ ctx, rule }: BuilderState): Html {
  const names = new Set(
    listBlocks(rule).flatMap(([, instance]) => findBlock(ctx, instance.type)?.supplies?.(instance) ?? []),
  );
  const chips = [...names].map((name) => {
    const props = { type: "button", "data-variable": `{${name}}`, title: templateVariables.get(name)?.meaning };
    return html`<button${attributes(props)}>{${name}}</button>`;
  });
  return card(
    { title: "Placeholders", lead: "Click one to insert it into your text." },
    html`<div class="variables" id="variables" data-live>
      ${chips.length > 0 ? chips : html`<p class="muted">Add a trigger first.</p>`}
    </div>`,
  );
}

const outcomes: Readonly<Record<PastRun["outcome"], [label: string, tone?: Tone]>> = {
  done: ["Done", "good"],
  waiting: ["Waiting"],
  failed: ["Failed", "bad"],
  stopped: ["Stopped", "caution"],
  skipped: ["Skipped", "caution"],
};

export function outcomeBadge({ outcome }: PastRun): Html {
  return badge(...outcomes[outcome]);
}

export function runsPanel({ ctx, current }: BuilderState): Html {
  if (!current) return html``;
  const items = getRecentRuns(ctx, current.id).map(
    (run) => html`<li>
      <div class="row">${outcomeBadge(run)}<strong>${run.userName}</strong></div>
      <p class="hint">${dateTime(ctx, new Date(run.at))}</p>
      ${run.done.map((note) => html`<p>${markdown(ctx, note)}</p>`)}
      ${run.problem && html`<p class="problem">${markdown(ctx, run.problem)}</p>`}
    </li>`,
  );
  const body =
    items.length > 0
      ? html`<ol class="runs" tabindex="0" aria-label="Recent runs">${items}</ol>`
      : html`<p class="muted">This rule hasn't run yet.</p>`;
  return card({ title: "Recent runs" }, body);
}
