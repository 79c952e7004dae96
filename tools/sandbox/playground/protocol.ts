import { type APIModalInteractionResponseCallbackData, ChannelType, Locale } from "discord-api-types/v10";
import * as z from "zod";

const { GuildText, GuildAnnouncement, GuildForum } = ChannelType;

const id = z.string().regex(/^\d{1,20}$/);
const name = z.string().min(1).max(100);
const text = z.string().max(6000);
const file = z
  .object({ name: z.string().min(1).max(255), type: z.string(), base64: z.base64() })
  .transform(
    ({ name, type, base64 }) => new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name, { type }),
  );
const files = z.array(file).max(10);
/** By option name. People, roles and channels go by ID. */
const values = z.record(name, z.union([text, z.number(), z.boolean(), file]));
/** By custom ID. */
const answers = z.record(name, z.union([text, z.boolean(), z.array(text), files]));

const action = z.discriminatedUnion("type", [
  z.object({ type: z.literal("say"), content: text, replyTo: id.optional(), files }),
  z.object({ type: z.literal("edit"), messageId: id, content: text }),
  z.object({ type: z.literal("forward"), messageId: id, toChannelId: id }),
  z.object({ type: z.literal("poll"), question: text, answers: z.array(text) }),
  z.object({ type: z.literal("sticker"), name }),
  z.object({ type: z.literal("post"), title: text, content: text }),
  z.object({
    type: z.literal("createChannel"),
    name,
    channelType: z.literal([GuildText, GuildAnnouncement, GuildForum]),
  }),
  z.object({ type: z.literal("deleteChannel") }),
  z.object({ type: z.literal("command"), name, values }),
  z.object({ type: z.literal("autocomplete"), name, values, focused: name }),
  z.object({ type: z.literal("context"), name, targetId: id }),
  z.object({ type: z.literal("click"), messageId: id, customId: name }),
  z.object({ type: z.literal("select"), messageId: id, customId: name, values: z.array(name).max(25) }),
  z.object({ type: z.literal("submit"), modalId: id, answers }),
  z.object({ type: z.literal("react"), messageId: id, emoji: name, on: z.boolean() }),
  z.object({ type: z.literal("delete"), messageId: id }),
  z.object({ type: z.literal("voice"), voiceChannelId: id.nullable() }),
  z.object({ type: z.literal("language"), locale: z.enum(Locale) }),
  z.object({ type: z.literal("invite") }),
  z.object({ type: z.literal("raid") }),
  z.object({ type: z.literal("rejoin") }),
  z.object({ type: z.literal("leave") }),
  z.object({ type: z.literal("panel"), panel: name, action: name }),
]);

/** What the page posts: who does what, and where. */
export const actionRequest = z.object({ userId: id, channelId: id, action });

export type ActionRequest = z.output<typeof actionRequest>;
export type Action = ActionRequest["action"];
/** A file on the wire. */
export type Upload = z.input<typeof file>;
export type Answers = z.output<typeof answers>;

export interface OpenModal {
  id: string;
  data: APIModalInteractionResponseCallbackData;
}

/** What comes back. Every other effect of an action arrives in the next snapshot. */
export interface Outcome {
  error?: string;
  notice?: string;
  modal?: OpenModal;
  choices?: { name: string; value: string | number }[];
}
