import {
  type Block,
  type BlockInstance,
  blockKinds,
  blocks,
  findBlock,
  limits,
  supportsTrigger,
} from "../../../features/rules/index.ts";
import { button, hidden } from "../../ui/forms.ts";
import { type Attributes, attributes, type Html, html, icon } from "../../ui/html.ts";
import {
  ArrowDown,
  ArrowUp,
  Funnel,
  GripVertical,
  type IconNode,
  Play,
  Plus,
  SlidersHorizontal,
  X,
  Zap,
} from "../../ui/icons.ts";
import { markdown } from "../../ui/markdown.ts";
import { notice } from "../../ui/parts.ts";
import { depthOf, homeOf, isGroup } from "./draft.ts";
import { fieldView } from "./fields.ts";
import type { Scene } from "./scene.ts";

const icons: Readonly<Record<Block["kind"], IconNode>> = {
  trigger: Zap,
  filter: Funnel,
  modifier: SlidersHorizontal,
  action: Play,
};

/** The attributes of a button that submits the draft with an operation. See `runOperation`. */
export function operation(op: string, more: Attributes = {}): Attributes {
  return { name: "op", value: op, ...more };
}

export function library(scene: Scene): Html {
  const offered = offeredIn(scene);
  const entry = (block: Block): Html => {
    const fits = supportsTrigger(block, scene.rule.trigger);
    const look = {
      title: fits ? block.description : "It does not work with this trigger",
      disabled: !fits,
      draggable: fits && "true",
      "data-home": homeOf(block),
      "aria-label": `Add ${block.label}`,
    };
    const adding = attributes(operation(`add ${block.type}`, look));
    return html`<button${adding}>${icon(icons[block.kind])}${block.label}</button>`;
  };
  const shelves = Object.entries(blockKinds).map(
    ([kind, { title }]) => html`<div class="shelf ${kind}" role="group" aria-labelledby="shelf.${kind}">
      <h3 id="shelf.${kind}">${title}</h3>${offered.filter((block) => block.kind === kind).map(entry)}
    </div>`,
  );
  return html`<section class="library" aria-labelledby="library.title">
    <h2 id="library.title">Blocks</h2>${shelves}
  </section>`;
}

export function canvas(scene: Scene): Html {
  const { trigger, filters, steps } = scene.rule;
  const stage = (title: string, path: string, instance: readonly BlockInstance[], advice: string): Html =>
    html`<section class="stage">
      <h2 id="stage.${path}" tabindex="-1">${title}</h2>${list(scene, path, instance, advice)}
    </section>`;
  return html`<div class="canvas">
    ${stage("When", "trigger", trigger ? [trigger] : [], "Every rule starts with one trigger.")}
    ${stage("Only if", "filters", filters, "With no filter, it runs every time.")}
    ${stage("Then", "steps", steps, "Actions run from top to bottom.")}
  </div>`;
}

function list(scene: Scene, path: string, instance: readonly BlockInstance[], advice: string): Html {
  const items = instance.map((each, index) =>
    blockView(scene, path === "trigger" ? path : `${path}.${index}`, each, { index, count: instance.length }),
  );
  const isFull = path === "trigger" && items.length > 0;
  return html`<ol class="blocks" data-list="${path}">
    ${items.length > 0 ? items : html`<li class="slot">${advice}</li>`}
  </ol>${!isFull && adder(scene, path)}`;
}

/** A dropdown alternative to the block library, which is easier to use on a phone or with a keyboard. */
function adder(scene: Scene, path: string): Html {
  const isTooDeep = (block: Block): boolean => isGroup(block) && depthOf(path) >= limits.nesting;
  const fitting = offeredIn(scene).filter(
    (block) => path.startsWith(homeOf(block)) && supportsTrigger(block, scene.rule.trigger) && !isTooDeep(block),
  );
  const groups = Object.entries(blockKinds).map(([kind, { title }]) => {
    const options = fitting
      .filter((block) => block.kind === kind)
      .map(({ type, label }) => html`<option value="${type}">${label}</option>`);
    return options.length > 0 && html`<optgroup label="${title}">${options}</optgroup>`;
  });
  const noun = { trigger: "a trigger", filters: "a filter", steps: "a step" }[path] ?? "a filter for this group";
  return html`<div class="adder">
    <select id="pick.${path}" name="pick.${path}" aria-label="Choose ${noun}">
      <option value="">Choose ${noun}…</option>${groups}
    </select>
    ${button(html`${icon(Plus)}Add`, undefined, operation(`pick ${path}`, { "aria-label": `Add ${noun}` }))}
  </div>`;
}

function offeredIn({ ctx }: Scene): Block[] {
  return blocks.filter(({ homeOnly }) => !homeOnly || ctx.guildId === ctx.config.DISCORD_GUILD_ID);
}

function blockView(scene: Scene, path: string, instance: BlockInstance, place: { index: number; count: number }): Html {
  const block = findBlock(instance.type);
  const label = block?.label ?? instance.type;
  const tool = (verb: string, name: string, shapes: IconNode, isIdle = false): Html => {
    const look = { id: `${verb}.${path}`, "aria-label": name, title: name, "aria-disabled": isIdle && "true" };
    return button(icon(shapes), "quiet", operation(`${verb} ${path}`, look));
  };
  const isMovable = path !== "trigger";
  const movers = isMovable && [
    tool("up", `Move ${label} up`, ArrowUp, place.index === 0),
    tool("down", `Move ${label} down`, ArrowDown, place.index === place.count - 1),
  ];
  const look = { id: path, class: `block ${block?.kind ?? ""}`, tabindex: -1, "data-home": block && homeOf(block) };
  return html`<li${attributes(look)}>
    ${hidden(`${path}.type`, instance.type)}
    <div class="head"${attributes({ draggable: isMovable && "true" })}>
      ${isMovable && html`<span class="grip">${icon(GripVertical)}</span>`}
      <span class="kind">${icon(icons[block?.kind ?? "action"])}</span>
      <div class="about"><h3>${label}</h3><p class="hint">${block?.description}</p></div>
      <div class="tools">${movers}${tool("remove", `Remove ${label}`, X)}</div>
    </div>
    ${block?.inputs.map((field) => fieldView(scene, path, field, instance[field.key]))}
    ${isGroup(block) && html`<div>${list(scene, `${path}.filters`, instance.filters ?? [], "It is empty.")}</div>`}
    ${notesAt(scene, path, block)}
  </li>`;
}

/** Shows a block's warnings, and any errors that do not belong to one of its fields. */
function notesAt({ ctx, problems }: Scene, path: string, block: Block | undefined): Html {
  const notes = problems
    .filter((problem) => problem.path === path)
    .filter(({ field, isWarning }) => isWarning || !block?.inputs.some(({ key }) => key === field))
    .map(({ message, isWarning }) => notice(isWarning ? "caution" : "bad", markdown(ctx, message)));
  return html`<div class="notes" id="notes.${path}" data-live>${notes}</div>`;
}
