import {
  type APIEmbed,
  type APIMessageComponent,
  type APIMessageTopLevelComponent,
  ComponentType,
} from "discord-api-types/v10";

type Component = APIMessageComponent | APIMessageTopLevelComponent;

/** Every component of a message, parents before their children. */
export function flatten(components: readonly Component[]): Component[] {
  return components.flatMap((component) => [
    component,
    ...flatten("components" in component ? component.components : []),
    ...("accessory" in component ? [component.accessory] : []),
  ]);
}

/** The bodies of the text displays: the only components in which a mention pings. */
export function displayedText(components: readonly Component[]): string[] {
  return flatten(components).flatMap((part) => (part.type === ComponentType.TextDisplay ? [part.content] : []));
}

/** The label or placeholder by which a user recognizes a component. */
export function getCaption(component: Component): string | undefined {
  if (component.type === ComponentType.TextDisplay) return component.content;
  if (component.type === ComponentType.Button && "custom_id" in component)
    return component.label ?? component.emoji?.name;
  if ("label" in component) return component.label;
  return "placeholder" in component ? component.placeholder : undefined;
}

export function embedText(embed: APIEmbed): string[] {
  const fields = embed.fields?.flatMap(({ name, value }) => [name, value]) ?? [];
  return [embed.author?.name, embed.title, embed.description, ...fields, embed.footer?.text].flatMap(
    (text) => text || [],
  );
}
