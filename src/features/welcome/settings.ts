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
      hint: "Nobody is welcomed until you choose one",
      types: postChannelTypes,
      needs: ["SendMessages"],
    })
    .optional(),
  template: field
    .paragraph("Message", {
      hint: "{user} mentions them. Also: {name}, {server}, and {count} of members",
      max: 1500,
      mentions: true,
    })
    .refine(hasOnlyKnownPlaceholders, "The placeholders are {user}, {name}, {server} and {count}. Check the spelling.")
    .default(getDefaultTemplate(translator())),
  prompt: field
    .paragraph("AI prompt", {
      hint: "How the AI should welcome them. If it can't, the message is used",
      mentions: true,
    })
    .optional(),
  ping: field.toggle("Notify them", { hint: "Whether {user} pings the new member" }).default(true),
  afterScreening: field
    .toggle("Wait for screening", { hint: "Where members must accept the rules, welcome them once they have" })
    .default(true),
});

export const welcomeSettings: SettingsSection<typeof schema> = settingsSection({
  id: "welcome",
  title: "Welcome",
  description: "Where new members are greeted, and with what words",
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
