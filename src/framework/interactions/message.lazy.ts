import { messageSchema } from "../message-schema.ts";

/** Only a message command needs this schema, and it brings the companion's protocol with it. */
export function getMessageSchema(): typeof messageSchema {
  return messageSchema;
}
