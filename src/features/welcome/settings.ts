import * as z from "zod";
import {
  button,
  displayName,
  field,
  type Message,
  postChannelTypes,
  type SettingsSection,
  settingsSection,
  translator,
} from "../../framework/index.ts";
import { buildGreeting } from "./greeting.ts";
import { getDefaultTemplate, hasOnlyKnownPlaceholders } from "./template.ts";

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
      hint: "{user} mentions the new member. You can also use {name}, {server} and {count} (the member count)",
      max: 1500,
      mentions: true,
    })
    .refine(
      hasOnlyKnownPlaceholders,
      "Check the spelling of your placeholders. You can use {user}, {name}, {server} and {count}.",
    )
    .default(getDefaultTemplate(translator())),
  prompt: field
    .paragraph("AI prompt", {
      hint: "Tell the AI how to welcome new members. If the AI is unavailable, the message above is used",
      mentions: true,
    })
    .optional(),
  ping: field
    .toggle("Ping the new member", { hint: "If off, {user} mentions the new member without notifying them" })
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
    const wording = ctx.settings.get(welcomeSettings);
    return { content: await buildGreeting(ctx, wording, [{ id: ctx.user.id, name: displayName(ctx.user) }]) };
  },
});
