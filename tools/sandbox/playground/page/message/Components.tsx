import {
  type APIButtonComponent,
  type APIMessageComponent,
  type APISelectMenuComponent,
  ButtonStyle,
  ComponentType,
} from "discord-api-types/v10";
import { createContext, type VNode } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { Emoji, Markdown } from "../markdown/Markdown.tsx";
import { cssColor } from "../ui/color.ts";
import { Icon } from "../ui/Icon.tsx";
import { ExternalLink } from "../ui/icons.ts";
import { defaultValues, Select } from "../ui/Select.tsx";
import { Spoiler } from "../ui/Spoiler.tsx";
import { WebLink } from "../ui/WebLink.tsx";
import { FileCard, MediaImage } from "./Media.tsx";

/** Sends a click, or a selection, on the message being drawn. */
export const Interact = createContext<(customId: string, values?: string[]) => Promise<void>>(async () => {});

export function Components({ list }: { list: APIMessageComponent[] }): VNode {
  // Keyed by position, so that focus stays put when an edit replaces the buttons.
  return (
    <>
      {list.map((component, index) => (
        <Component key={index} component={component} />
      ))}
    </>
  );
}

function Component({ component }: { component: APIMessageComponent }): VNode {
  switch (component.type) {
    case ComponentType.ActionRow:
      return (
        <div class="action-row">
          <Components list={component.components} />
        </div>
      );
    case ComponentType.Button:
      return <Button button={component} />;
    case ComponentType.StringSelect:
    case ComponentType.UserSelect:
    case ComponentType.RoleSelect:
    case ComponentType.MentionableSelect:
    case ComponentType.ChannelSelect:
      return <MessageSelect menu={component} />;
    case ComponentType.TextDisplay:
      return <Markdown text={component.content} />;
    case ComponentType.Section:
      return (
        <div class="section">
          <div class="stack">
            <Components list={component.components} />
          </div>
          <Component component={component.accessory} />
        </div>
      );
    case ComponentType.Thumbnail:
      return (
        <Spoiler hidden={component.spoiler === true}>
          <MediaImage url={component.media.url} alt={component.description} size="thumbnail" />
        </Spoiler>
      );
    case ComponentType.MediaGallery:
      return (
        <div class="gallery">
          {component.items.map(({ media, description, spoiler }, index) => (
            <Spoiler key={index} hidden={spoiler === true}>
              <MediaImage url={media.url} alt={description} size="full" />
            </Spoiler>
          ))}
        </div>
      );
    case ComponentType.File:
      return (
        <Spoiler hidden={component.spoiler === true}>
          <FileCard url={component.file.url} />
        </Spoiler>
      );
    case ComponentType.Separator:
      return <hr data-divider={component.divider !== false} data-spacing={component.spacing} />;
    case ComponentType.Container:
      return (
        <Spoiler hidden={component.spoiler === true}>
          <div class="card" style={{ "--stripe": cssColor(component.accent_color) }}>
            <Components list={component.components} />
          </div>
        </Spoiler>
      );
    default:
      return <small class="muted">The playground can't display components of type {component.type}.</small>;
  }
}

function Button({ button }: { button: APIButtonComponent }): VNode {
  const interact = useContext(Interact);
  const [busy, setBusy] = useState(false);
  if (button.style === ButtonStyle.Premium) return <span class="button disabled">Premium</span>;

  const face = (
    <>
      {button.emoji && <Emoji emoji={button.emoji} />}
      {button.label}
    </>
  );
  if (button.style === ButtonStyle.Link) {
    return (
      <WebLink url={button.disabled ? undefined : button.url} class={button.disabled ? "button disabled" : "button"}>
        {face}
        <Icon of={ExternalLink} />
      </WebLink>
    );
  }
  return (
    <button
      type="button"
      class={`button ${ButtonStyle[button.style].toLowerCase()}`}
      disabled={button.disabled}
      aria-busy={busy}
      onClick={async () => {
        if (busy) return;
        setBusy(true);
        await interact(button.custom_id);
        setBusy(false);
      }}
    >
      {face}
    </button>
  );
}

function MessageSelect({ menu }: { menu: APISelectMenuComponent }): VNode {
  const interact = useContext(Interact);
  const [values, setValues] = useState(defaultValues(menu));
  useEffect(() => setValues(defaultValues(menu)), [JSON.stringify(menu)]);
  const min = menu.min_values ?? 1;
  return (
    <>
      <Select
        menu={menu}
        label={menu.placeholder ?? "Make a selection"}
        values={values}
        onChange={(picked) => {
          setValues(picked);
          if (picked.length >= min) void interact(menu.custom_id, picked);
        }}
      />
      {values.length > 0 && values.length < min && <small class="error">Choose at least {min}.</small>}
    </>
  );
}
