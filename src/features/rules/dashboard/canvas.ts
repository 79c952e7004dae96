import {
  type Attributes,
  attributes,
  button,
  type Html,
  hidden,
  html,
  type IconNode,
  icon,
  icons,
  markdown,
  notice,
} from "edgewise/dashboard";
import type { Block } from "../blocks/block.ts";
import { blockKinds, findBlock, listAvailableBlocks, supportsTrigger } from "../blocks/index.ts";
import { type BlockInstance, limits } from "../format.ts";
import { getDepth, getSection, isGroup } from "./draft.ts";
import { renderField } from "./fields.ts";
import type { BuilderState } from "./state.ts";

const kindIcons: Readonly<Record<Block["kind"], IconNode>> = {
  trigger: icons.Zap,
  filter: icons.Funnel,
  modifier: icons.SlidersHorizontal,
  action: icons.Play,
};

/** The attributes of a button that submits the draft with an operation. See `runOperation`. */
export function operation(op: string, more: Attributes = {}): Attributes {
  return { name: "op", value: op, ...more };
}

export function renderLibrary(state: BuilderState): Html {
  const offered = listAvailableBlocks(state.ctx);
  const entry = (block: Block): Html => {
    const fits = supportsTrigger(state.ctx, block, state.rule.trigger);
    const props = {
      title: fits ? block.description : "This block doesn't work with the rule's trigger",
      disabled: !fits,
      draggable: fits && "true",
      "data-home": getSection(block),
      "aria-label": `Add ${block.label}`,
    };
    const adding = attributes(operation(`add ${block.type}`, props));
    return html`<button${adding}>${icon(kindIcons[block.kind])}${block.label}</button>`;
  };
  const categories = Object.entries(blockKinds).map(
    ([kind, { title }]) => html`<div class="shelf ${kind}" role="group" aria-labelledby="shelf.${kind}">
      <h3 id="shelf.${kind}">${title}</h3>${offered.filter((block) => block.kind === kind).map(entry)}
    </div>`,
  );
  return html`<section class="library" aria-labelledby="library.title">
    <h2 id="library.title">Blocks</h2>${categories}
  </section>`;
}

export function renderCanvas(state: BuilderState): Html {
  const { trigger, filters, steps } = state.rule;
  const stage = (title: string, path: string, instances: readonly BlockInstance[], advice: string): Html =>
    html`<section class="stage">
      <h2 id="stage.${path}" tabindex="-1">${title}</h2>${renderList(state, path, instances, advice)}
    </section>`;
  return html`<div class="canvas">
    ${stage("When", "trigger", trigger ? [trigger] : [], "Every rule starts with one trigger.")}
    ${stage("Only if", "filters", filters, "Without filters, the rule runs every time.")}
    ${stage("Then", "steps", steps, "Actions run from top to bottom.")}
  </div>`;
}

function renderList(state: BuilderState, path: string, instances: readonly BlockInstance[], advice: string): Html {
  const items = instances.map((each, index) =>
    renderBlock(state, path === "trigger" ? path : `${path}.${index}`, each, { index, count: instances.length }),
  );
  const isFull = path === "trigger" && items.length > 0;
  return html`<ol class="blocks" data-list="${path}">
    ${items.length > 0 ? items : html`<li class="slot">${advice}</li>`}
  </ol>${!isFull && renderBlockPicker(state, path)}`;
}

/** A dropdown alternative to the block library, which is easier to use on a phone or with a keyboard. */
function renderBlockPicker(state: BuilderState, path: string): Html {
  const isTooDeep = (block: Block): boolean => isGroup(block) && getDepth(path) >= limits.nesting;
  const fitting = listAvailableBlocks(state.ctx).filter(
    (block) =>
      path.startsWith(getSection(block)) && supportsTrigger(state.ctx, block, state.rule.trigger) && !isTooDeep(block),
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
    ${button(html`${icon(icons.Plus)}Add`, undefined, operation(`pick ${path}`, { "aria-label": `Add ${noun}` }))}
  </div>`;
}

function renderBlock(
  state: BuilderState,
  path: string,
  instance: BlockInstance,
  place: { index: number; count: number },
): Html {
  const block = findBlock(state.ctx, instance.type);
  const label = block?.label ?? instance.type;
  const tool = (verb: string, name: string, shapes: IconNode, isDisabled = false): Html => {
    const props = { id: `${verb}.${path}`, "aria-label": name, title: name, "aria-disabled": isDisabled && "true" };
    return button(icon(shapes), "quiet", operation(`${verb} ${path}`, props));
  };
  const isMovable = path !== "trigger";
  const movers = isMovable && [
    tool("up", `Move ${label} up`, icons.ArrowUp, place.index === 0),
    tool("down", `Move ${label} down`, icons.ArrowDown, place.index === place.count - 1),
  ];
  const props = {
    id: path,
    class: `block ${block?.kind ?? ""}`,
    tabindex: -1,
    "data-home": block && getSection(block),
  };
  return html`<li${attributes(props)}>
    ${hidden(`${path}.type`, instance.type)}
    <div class="head"${attributes({ draggable: isMovable && "true" })}>
      ${isMovable && html`<span class="grip">${icon(icons.GripVertical)}</span>`}
      <span class="kind">${icon(kindIcons[block?.kind ?? "action"])}</span>
      <div class="about"><h3>${label}</h3><p class="hint">${block?.description}</p></div>
      <div class="tools">${movers}${tool("remove", `Remove ${label}`, icons.X)}</div>
    </div>
    ${block?.inputs.map((field) => renderField(state, path, field, instance[field.key]))}
    ${isGroup(block) && html`<div>${renderList(state, `${path}.filters`, instance.filters ?? [], "This group is empty.")}</div>`}
    ${renderNotes(state, path, block)}
  </li>`;
}

/** Shows a block's warnings, and any errors that do not belong to one of its fields. */
function renderNotes({ ctx, problems }: BuilderState, path: string, block: Block | undefined): Html {
  const notes = problems
    .filter((problem) => problem.path === path)
    .filter(({ field, isWarning }) => isWarning || !block?.inputs.some(({ key }) => key === field))
    .map(({ message, isWarning }) => notice(isWarning ? "caution" : "bad", markdown(ctx, message)));
  return html`<div class="notes" id="notes.${path}" data-live>${notes}</div>`;
}
