import {
  type APIActionRowComponent,
  type APIComponentInContainer,
  type APIComponentInLabel,
  type APIComponentInMessageActionRow,
  type APIMessageTopLevelComponent,
  type APIModalInteractionResponseCallbackData,
  type APITextDisplayComponent,
  ComponentType,
} from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";
import { createTextBudget } from "./fit-embeds.ts";

type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

const maxRows = 5;
const maxButtonsInRow = 5;
const maxSelectOptions = 25;
const maxInputLength = 4000;
const maxLayoutComponents = 40;
const maxLayoutText = 4000;

export function isLayout(components: readonly APIMessageTopLevelComponent[]): boolean {
  return components.some(({ type }) => type !== ComponentType.ActionRow);
}

export function fitComponents(components: readonly APIMessageTopLevelComponent[]): APIMessageTopLevelComponent[] {
  if (isLayout(components)) return fitLayout(components);
  const rows = components.filter((component) => component.type === ComponentType.ActionRow);
  return rows.flatMap(fitRow).slice(0, maxRows);
}

export function fitModal(modal: APIModalInteractionResponseCallbackData): APIModalInteractionResponseCallbackData {
  const components = modal.components.map((label) =>
    label.type === ComponentType.Label
      ? {
          ...label,
          label: clip(label.label, 45),
          description: label.description && clip(label.description, 100),
          component: fitControl(label.component),
        }
      : label,
  );
  return { ...modal, title: clip(modal.title, 45), components };
}

function fitRow(row: Row): Row[] {
  // A menu with nothing to choose from is refused, as is an empty row.
  const controls = row.components.filter((control) => !("options" in control) || control.options.length > 0);
  return controls.length > 0 ? [{ ...row, components: controls.slice(0, maxButtonsInRow).map(fitControl) }] : [];
}

function fitControl<Control extends APIComponentInMessageActionRow | APIComponentInLabel>(control: Control): Control {
  const fitted: APIComponentInMessageActionRow | APIComponentInLabel = { ...control };
  if ("label" in fitted && fitted.label) fitted.label = clip(fitted.label, 80);
  if ("placeholder" in fitted && fitted.placeholder) fitted.placeholder = clip(fitted.placeholder, 100);
  // Discord rejects empty `default_values` when `min_values` is above 0.
  if ("default_values" in fitted && fitted.default_values?.length === 0) fitted.default_values = undefined;
  if (fitted.type === ComponentType.TextInput && fitted.value) {
    // Discord rejects the whole form if a prefilled value is out of bounds. The bounds are checked again on submission.
    fitted.value = clip(fitted.value, maxInputLength);
    fitted.min_length &&= Math.min(fitted.min_length, [...fitted.value].length);
    fitted.max_length &&= Math.max(fitted.max_length, fitted.value.length);
  }
  if ("options" in fitted) {
    fitted.options = fitted.options.slice(0, maxSelectOptions).map((option) => ({
      ...option,
      label: clip(option.label, 100),
      description: option.description && clip(option.description, 100),
    }));
    if ("max_values" in fitted && fitted.max_values)
      fitted.max_values = Math.min(fitted.max_values, fitted.options.length);
  }
  return { ...control, ...fitted };
}

/** Fits a Components V2 message. When the component or text limit is reached, later parts are dropped. */
function fitLayout(layout: readonly APIMessageTopLevelComponent[]): APIMessageTopLevelComponent[] {
  const take = createTextBudget(maxLayoutText);
  let left = maxLayoutComponents;
  const admit = <Part>(part: Part, size: number): Part[] => {
    left -= size;
    return left >= 0 ? [part] : [];
  };

  const fitText = (text: APITextDisplayComponent): APITextDisplayComponent[] => {
    const content = take(text.content, maxLayoutText);
    return content ? [{ ...text, content }] : [];
  };

  const fitPart = (part: APIComponentInContainer): APIComponentInContainer[] => {
    switch (part.type) {
      case ComponentType.TextDisplay:
        return fitText(part).flatMap((text) => admit(text, 1));
      case ComponentType.ActionRow:
        return fitRow(part).flatMap((row) => admit(row, 1 + row.components.length));
      case ComponentType.Section: {
        const components = part.components.slice(0, 3).flatMap(fitText);
        const accessory = part.accessory.type === ComponentType.Button ? fitControl(part.accessory) : part.accessory;
        return components.length > 0 ? admit({ ...part, components, accessory }, 2 + components.length) : [];
      }
      case ComponentType.MediaGallery:
        return admit({ ...part, items: part.items.slice(0, 10) }, 1);
      default:
        return admit(part, 1);
    }
  };

  return layout.flatMap((part): APIMessageTopLevelComponent[] => {
    if (part.type !== ComponentType.Container) return fitPart(part);
    left -= 1;
    const components = part.components.flatMap(fitPart);
    return components.length > 0 ? [{ ...part, components }] : [];
  });
}
