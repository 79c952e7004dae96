import { EmbedType } from "discord-api-types/v10";
import * as z from "zod";
import { forwardableParts, textParts } from "../platform/link/protocol.ts";
import { attachmentSchema, snowflake, userSchema } from "./entities.ts";

/** A type that Discord adds later is treated as a link preview. */
const embedSchema = forwardableParts.shape.embeds
  .unwrap()
  .element.extend({ type: z.enum(EmbedType).catch(EmbedType.Link).optional() });

/** The parts of a Discord message that the bot uses. */
export const messageSchema = textParts.extend({
  id: snowflake,
  channel_id: snowflake,
  author: userSchema,
  embeds: z.array(embedSchema).optional(),
  attachments: z.array(attachmentSchema).default([]),
  message_snapshots: z
    .array(z.object({ message: forwardableParts.extend({ attachments: z.array(attachmentSchema).default([]) }) }))
    .optional(),
});

/** A message that is already in a channel, such as the target of a message command. */
export type PostedMessage = z.output<typeof messageSchema>;
