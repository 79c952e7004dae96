import { type APISelectMenuComponent, ComponentType } from "discord-api-types/v10";
import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { channelEntries, type Entry, personEntries, roleEntries } from "../directory.ts";
import { Emoji } from "../markdown/Markdown.tsx";
import { world } from "../state.ts";
import { Icon } from "./Icon.tsx";
import { ChevronDown } from "./icons.ts";
import { stepIndex } from "./keys.ts";
import { Listbox, type ListItem } from "./Listbox.tsx";
import { closePopup, Popup } from "./Popup.tsx";

type Choice = ListItem & { value: string };

interface Props {
  menu: APISelectMenuComponent;
  label: string;
  values: string[];
  /** Called when the list closes with a different selection, which is when Discord sends it. */
  onChange(values: string[]): void;
}

export function defaultValues(menu: APISelectMenuComponent): string[] {
  if (menu.type !== ComponentType.StringSelect) return menu.default_values?.map(({ id }) => id) ?? [];
  return menu.options.filter((option) => option.default).map((option) => option.value);
}

export function Select({ menu, label, values, onChange }: Props): VNode {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const [picked, setPicked] = useState(values);
  const choices = listChoices(menu);
  const shown = choices.filter(({ value }) => (anchor ? picked : values).includes(value));

  function close(): void {
    setAnchor(null);
    if (picked.length !== values.length || picked.some((value) => !values.includes(value))) onChange(picked);
  }

  return (
    <>
      <button
        type="button"
        class="select"
        aria-label={shown.length > 0 ? `${label}: ${shown.map((choice) => choice.label).join(", ")}` : label}
        aria-haspopup="listbox"
        disabled={menu.disabled}
        onClick={(event) => {
          setPicked(values);
          setAnchor(event.currentTarget);
        }}
      >
        <span class="select-values">
          {shown.length === 0 && <span class="muted">{menu.placeholder ?? "Make a selection"}</span>}
          {shown.map((choice) => (
            <span key={choice.value} class="chip">
              {choice.lead} {choice.label}
            </span>
          ))}
        </span>
        <Icon of={ChevronDown} />
      </button>
      {anchor && (
        <Popup anchor={anchor} label={label} onClose={close}>
          <Choices label={label} choices={choices} max={menu.max_values ?? 1} picked={picked} setPicked={setPicked} />
        </Popup>
      )}
    </>
  );
}

interface ChoicesProps {
  label: string;
  choices: Choice[];
  max: number;
  picked: string[];
  setPicked(values: string[]): void;
}

function Choices({ label, choices, max, picked, setPicked }: ChoicesProps): VNode {
  const id = useId();
  const [search, setSearch] = useState("");
  const [active, setActive] = useState(0);
  const items = choices
    .filter((choice) => choice.label.toLowerCase().includes(search.trim().toLowerCase()))
    .map((choice) => ({ ...choice, checked: picked.includes(choice.value) }));

  function toggle({ value }: Choice, element: HTMLElement): void {
    if (picked.includes(value)) setPicked(picked.filter((other) => other !== value));
    else if (max === 1) setPicked([value]);
    else if (picked.length < max) setPicked([...picked, value]);
    if (max === 1) closePopup(element);
  }

  return (
    <div class="menu">
      <input
        role="combobox"
        aria-label="Search"
        aria-expanded="true"
        aria-controls={id}
        aria-activedescendant={`${id}-${active}`}
        placeholder="Search"
        value={search}
        onInput={(event) => {
          setSearch(event.currentTarget.value);
          setActive(0);
        }}
        onKeyDown={(event) => {
          setActive(stepIndex(event, active, items.length) ?? active);
          if (event.key === "Tab") closePopup(event.currentTarget);
          if (event.key !== "Enter") return;
          event.preventDefault();
          if (items[active]) toggle(items[active], event.currentTarget);
        }}
      />
      <Listbox id={id} label={label} items={items} active={active} onPick={toggle} />
      {items.length === 0 && <p class="menu-note">No results.</p>}
      {max > 1 && (
        <p class="menu-note">
          {picked.length} of up to {max} selected
          <button type="button" class="text-button" onClick={(event) => closePopup(event.currentTarget)}>
            Done
          </button>
        </p>
      )}
    </div>
  );
}

function listChoices(menu: APISelectMenuComponent): Choice[] {
  const fromEntries = (entries: Entry[]): Choice[] => entries.map((entry) => ({ ...entry, value: entry.id }));
  const members = personEntries({
    ...world(),
    people: world().people.filter(({ membership }) => membership === "member"),
  });
  switch (menu.type) {
    case ComponentType.StringSelect:
      return menu.options.map((option) => ({ ...option, lead: option.emoji && <Emoji emoji={option.emoji} /> }));
    case ComponentType.UserSelect:
      return fromEntries(members);
    case ComponentType.RoleSelect:
      return fromEntries(roleEntries(world()));
    case ComponentType.MentionableSelect:
      return fromEntries([...members, ...roleEntries(world())]);
    case ComponentType.ChannelSelect:
      return fromEntries(channelEntries(world(), menu.channel_types));
  }
}
