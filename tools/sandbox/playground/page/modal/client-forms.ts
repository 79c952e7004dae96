// The built-in dialogs of Discord's client. They are rendered like the bot's forms.
import {
  type APILabelComponent,
  type APIMessage,
  ChannelType,
  ComponentType,
  TextInputStyle,
} from "discord-api-types/v10";
import type { Action } from "../../protocol.ts";
import { modal } from "../api.ts";
import { encodeMentions } from "../directory.ts";
import { holdsChat, world } from "../state.ts";

const { Short, Paragraph } = TextInputStyle;
const channelTypes = [
  { label: "Text", type: ChannelType.GuildText },
  { label: "Announcement", type: ChannelType.GuildAnnouncement },
  { label: "Forum", type: ChannelType.GuildForum },
] as const;

export function openEditForm({ id, content }: APIMessage): void {
  openForm("Edit message", [textField("Message", Paragraph, 2000, content)], ([edited = ""]) => ({
    type: "edit",
    messageId: id,
    content: encodeMentions(edited, world()),
  }));
}

export function openForwardForm({ id }: APIMessage): void {
  const targets = world().channels.filter((one) => holdsChat(one) && one.type !== ChannelType.GuildForum);
  const options = targets.map(({ id: value, name }) => ({ label: name, value }));
  openForm("Forward", [choiceField("To", options)], ([toChannelId = ""]) => ({
    type: "forward",
    messageId: id,
    toChannelId,
  }));
}

export function openPollForm(): void {
  const fields = [textField("Question", Short, 300), textField("Answers, one per line", Paragraph, 600)];
  openForm("Create a poll", fields, ([question = "", lines = ""]) => ({
    type: "poll",
    question,
    answers: lines.split("\n").filter((line) => line.trim() !== ""),
  }));
}

export function openStickerForm(): void {
  openForm("Send a sticker", [textField("Sticker name", Short, 30)], ([name = ""]) => ({ type: "sticker", name }));
}

export function openPostForm(): void {
  const fields = [textField("Title", Short, 100), textField("Message", Paragraph, 2000)];
  openForm("New post", fields, ([title = "", content = ""]) => ({
    type: "post",
    title,
    content: encodeMentions(content, world()),
  }));
}

export function openChannelForm(): void {
  const options = channelTypes.map(({ label }) => ({ label, value: label }));
  openForm(
    "Create a channel",
    [textField("Name", Short, 100), choiceField("Type", options)],
    ([name = "", chosen]) => ({
      type: "createChannel",
      name,
      channelType: channelTypes.find(({ label }) => label === chosen)?.type ?? ChannelType.GuildText,
    }),
  );
}

/** `toAction` gets each field's value as text, in order. */
function openForm(title: string, components: APILabelComponent[], toAction: (values: string[]) => Action): void {
  modal.value = {
    id: title,
    data: { title, custom_id: title, components },
    toAction: (answers) => toAction(components.map(({ label }) => String(answers[label]))),
  };
}

function textField(label: string, style: TextInputStyle, max_length: number, value?: string): APILabelComponent {
  return {
    type: ComponentType.Label,
    label,
    component: { type: ComponentType.TextInput, custom_id: label, style, max_length, value },
  };
}

function choiceField(label: string, choices: { label: string; value: string }[]): APILabelComponent {
  const options = choices.map((choice, index) => ({ ...choice, default: index === 0 }));
  return { type: ComponentType.Label, label, component: { type: ComponentType.RadioGroup, custom_id: label, options } };
}
