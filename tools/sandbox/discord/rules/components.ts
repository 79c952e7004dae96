import { type APIMessageTopLevelComponent, ButtonStyle, ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import { displayedText, flatten } from "../world/components.ts";
import { invalid } from "../world/errors.ts";
import { distinct, id, int, length, mediaUrl, text } from "./parse.ts";
import { componentId, customId, emoji, entitySelect, stringSelect } from "./selects.ts";

const button = z
  .object({
    type: z.literal(ComponentType.Button),
    id: componentId,
    style: int(ButtonStyle.Primary, ButtonStyle.Premium),
    label: text(0, 80).optional(),
    emoji: emoji.optional(),
    custom_id: customId.optional(),
    url: z
      .url({ protocol: /^(https?|discord)$/ })
      .max(512)
      .optional(),
    sku_id: id.optional(),
    disabled: z.boolean().optional(),
  })
  .refine((given) => {
    const wanted =
      given.style === ButtonStyle.Link ? "url" : given.style === ButtonStyle.Premium ? "sku_id" : "custom_id";
    return (["url", "sku_id", "custom_id"] as const).every((key) => (given[key] !== undefined) === (key === wanted));
  }, "A button takes exactly one of custom_id, url and sku_id, as its style demands")
  .refine((given) => Boolean(given.label || given.emoji || given.sku_id), "A button needs a label or an emoji");

const row = z.object({
  type: z.literal(ComponentType.ActionRow),
  id: componentId,
  components: z
    .array(z.discriminatedUnion("type", [button, stringSelect, entitySelect]))
    .min(1)
    .max(5)
    .refine(
      (all) => all.length < 2 || all.every(({ type }) => type === ComponentType.Button),
      "A select fills its row",
    ),
});

export const textDisplay = z.object({
  type: z.literal(ComponentType.TextDisplay),
  id: componentId,
  content: text(1, 4000),
});

const media = z.object({
  media: z.object({ url: mediaUrl }),
  description: text(0, 1024).optional(),
  spoiler: z.boolean().optional(),
});

const thumbnail = media.extend({ type: z.literal(ComponentType.Thumbnail), id: componentId });

const blocks = [
  row,
  textDisplay,
  z.object({
    type: z.literal(ComponentType.Section),
    id: componentId,
    components: z.array(textDisplay).min(1).max(3),
    accessory: z.discriminatedUnion("type", [button, thumbnail]),
  }),
  z.object({ type: z.literal(ComponentType.MediaGallery), id: componentId, items: z.array(media).min(1).max(10) }),
  z.object({
    type: z.literal(ComponentType.File),
    id: componentId,
    file: z.object({ url: z.string().startsWith("attachment://") }),
    spoiler: z.boolean().optional(),
  }),
  z.object({
    type: z.literal(ComponentType.Separator),
    id: componentId,
    divider: z.boolean().optional(),
    spacing: int(1, 2).optional(),
  }),
] as const;

const container = z.object({
  type: z.literal(ComponentType.Container),
  id: componentId,
  accent_color: int(0, 0xffffff).optional(),
  spoiler: z.boolean().optional(),
  components: z.array(z.discriminatedUnion("type", blocks)).min(1),
});

export const components = z
  .array(z.discriminatedUnion("type", [...blocks, container]))
  .transform((all) => all as APIMessageTopLevelComponent[]);

/** The rules that span a whole message. */
export function checkLayout(layout: APIMessageTopLevelComponent[], isV2: boolean): void {
  const all = flatten(layout);
  if (!isV2 && layout.some(({ type }) => type !== ComponentType.ActionRow)) {
    invalid("components", "Only action rows are allowed without the IS_COMPONENTS_V2 flag");
  }
  if (!isV2 && layout.length > 5) invalid("components", "Must be 5 or fewer in length.");
  if (isV2 && all.length > 40) invalid("components", "Total number of components cannot exceed 40");
  if (length(displayedText(layout).join("")) > 4000) {
    invalid("components", "Components displayable text size exceeds maximum size of 4000");
  }
  checkIds(all);
}

/** Refuses duplicates, then numbers the components that came without an ID, as Discord does. */
export function checkIds(all: { id?: number; custom_id?: string }[]): void {
  if (!distinct(all.flatMap((one) => one.custom_id ?? [])))
    invalid("components", "Component custom id cannot be duplicated");
  const taken = all.flatMap((one) => one.id || []);
  if (!distinct(taken)) invalid("components", "Component id cannot be duplicated");
  let next = 1;
  for (const component of all) {
    while (taken.includes(next)) next++;
    component.id ||= next++;
  }
}
