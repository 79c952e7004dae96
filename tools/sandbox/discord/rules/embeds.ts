import { type APIEmbed, EmbedType } from "discord-api-types/v10";
import * as z from "zod";
import { embedText } from "../world/components.ts";
import { int, length, mediaUrl, text } from "./parse.ts";

const link = z.url({ protocol: /^https?$/ }).max(2048);
const image = z.object({ url: mediaUrl });

const embed = z
  .object({
    title: text(0, 256),
    description: text(0, 4096),
    url: link,
    timestamp: z.iso.datetime({ offset: true, local: true }),
    color: int(0, 0xffffff),
    footer: z.object({ text: text(0, 2048), icon_url: mediaUrl.optional() }),
    image: image,
    thumbnail: image,
    author: z.object({ name: text(0, 256), url: link.optional(), icon_url: mediaUrl.optional() }),
    fields: z.array(z.object({ name: text(0, 256), value: text(0, 1024), inline: z.boolean().optional() })).max(25),
  })
  .partial()
  .refine((given) => embedText(given).length > 0 || given.image || given.thumbnail, "An embed cannot be empty")
  .transform((given): APIEmbed => ({ type: EmbedType.Rich, ...given }));

export const embeds = z
  .array(embed)
  .max(10)
  .refine((all) => length(all.flatMap(embedText).join("")) <= 6000, {
    message: "Embed size exceeds maximum size of 6000",
    when: ({ issues }) => issues.length === 0,
  });
