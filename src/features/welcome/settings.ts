import { button, field, type Message, postChannelTypes, type SettingsSection, settingsSection } from "edgewise";
import { assertKnownPlaceholders, sharedPlaceholders, translator } from "edgewise/text";
import * as z from "zod";
import { buildGreeting, getDefaultTemplate, normalizeTemplate } from "./greeting.ts";
import { toNewcomer } from "./store.ts";

export const featureId = "welcome";

const schema = z.object({
  channel: field
    .channel("Channel", {
      hint: "Welcome messages are off until you choose a channel",
      types: postChannelTypes,
      needs: ["SendMessages"],
    })
    .optional(),
  template: field
    .paragraph("Message", {
      hint: "You can use placeholders such as {user.mention}, {user.nickname}, {server} and {memberCount}",
      max: 1500,
      mentions: true,
      validate: (text) => assertKnownPlaceholders(normalizeTemplate(text), sharedPlaceholders),
    })
    .default(getDefaultTemplate(translator())),
  prompt: field
    .paragraph("AI prompt", {
      hint: "Tell the AI how to welcome new members. If the AI is unavailable, the message above is used",
      mentions: true,
    })
    .optional(),
  ping: field
    .toggle("Ping the new member", { hint: "If off, the new member is still mentioned but isn't notified" })
    .default(true),
  afterScreening: field
    .toggle("Wait for rules screening", { hint: "If members have to accept the server rules, wait until they do" })
    .default(true),
});

export const welcomeSettings: SettingsSection<typeof schema> = settingsSection({
  id: "welcome",
  title: "Welcome",
  description: "Choose where and how new members are welcomed",
  schema,
  actions: (ctx) => [preview.view(ctx, {}, { label: ctx.t("Preview") })],
});

export const preview = button({
  name: "welcome.preview",
  permissions: ["ManageGuild"],
  setsUp: true,
  private: true,
  async run(ctx): Promise<Message> {
    return { content: await buildGreeting(ctx, ctx.settings.get(welcomeSettings), [toNewcomer(ctx.user)]) };
  },
});
