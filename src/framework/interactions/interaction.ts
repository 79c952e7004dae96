import { InteractionType } from "discord-api-types/v10";
import * as z from "zod";
import type { Logger } from "../../platform/log.ts";
import {
  attachmentSchema,
  channelSchema,
  membershipSchema,
  messageSchema,
  permissionBits,
  roleSchema,
  snowflake,
  userSchema,
} from "../entities.ts";

const resolved = z
  .object({
    users: z.record(z.string(), userSchema),
    members: z.record(z.string(), membershipSchema),
    roles: z.record(z.string(), roleSchema),
    channels: z.record(z.string(), channelSchema),
    attachments: z.record(z.string(), attachmentSchema),
    messages: z.record(z.string(), messageSchema),
  })
  .partial();

// Spelled out for Discord's three levels (group, subcommand, value), which also limits the nesting.
const leafOption = z.object({
  name: z.string(),
  type: z.number(),
  value: z.union([z.string(), z.number(), z.boolean()]).optional(),
  focused: z.boolean().optional(),
});
const innerOption = leafOption.extend({ options: z.array(leafOption).optional() });
const outerOption = leafOption.extend({ options: z.array(innerOption).optional() });

const commandData = z.object({
  name: z.string(),
  type: z.number().default(1),
  options: z.array(outerOption).optional(),
  /** Set if the command is registered in the server instead of globally. */
  guild_id: snowflake.optional(),
  target_id: snowflake.optional(),
  resolved: resolved.optional(),
});

const componentData = z.object({
  custom_id: z.string(),
  component_type: z.number(),
  values: z.array(z.string()).default([]),
  resolved: resolved.optional(),
});

const submittedInput = z.object({
  custom_id: z.string(),
  value: z.union([z.string(), z.boolean()]).nullish(),
  values: z.array(z.string()).optional(),
});

const formData = z.object({
  custom_id: z.string(),
  components: z.array(z.object({ component: submittedInput.optional() })),
  resolved: resolved.optional(),
});

const sourceMessage = z.object({
  id: snowflake,
  interaction_metadata: z.object({ user: z.object({ id: snowflake }) }).optional(),
});

const common = z.object({
  id: snowflake,
  token: z.string().min(1),
  guild_id: snowflake.optional(),
  channel: channelSchema.optional(),
  channel_id: snowflake.optional(),
  member: membershipSchema.extend({ user: userSchema, permissions: permissionBits }).optional(),
  user: userSchema.optional(),
  app_permissions: permissionBits.default("0"),
  locale: z.string().optional(),
  guild_locale: z.string().optional(),
});

const userInteraction = z
  .discriminatedUnion("type", [
    common.extend({ type: z.literal(InteractionType.ApplicationCommand), data: commandData }),
    common.extend({ type: z.literal(InteractionType.ApplicationCommandAutocomplete), data: commandData }),
    common.extend({ type: z.literal(InteractionType.MessageComponent), data: componentData, message: sourceMessage }),
    common.extend({ type: z.literal(InteractionType.ModalSubmit), data: formData, message: sourceMessage.optional() }),
  ])
  .transform((interaction, context) => {
    const user = interaction.member?.user ?? interaction.user;
    const channel = interaction.channel ?? (interaction.channel_id && { id: interaction.channel_id, type: 0 });
    if (user && channel) return { ...interaction, user, channel };
    context.addIssue("An interaction has a user and a channel");
    return z.NEVER;
  });

/** Compiled here, because a Worker may generate code only during start-up. */
const compiled = z.compile(userInteraction);
const utf8 = new TextDecoder();

const ping = z.object({ type: z.literal(InteractionType.Ping) });

export type Interaction = z.output<typeof userInteraction>;
export type CommandData = z.output<typeof commandData>;
export type CommandOption = z.output<typeof outerOption>;
export type ComponentInteraction = Extract<Interaction, { data: { custom_id: string } }>;
export type Resolved = z.output<typeof resolved>;

/** Returns `undefined` if the body is not an interaction. Unknown fields are dropped. */
export function parseInteraction(body: ArrayBuffer, log: Logger): Interaction | z.output<typeof ping> | undefined {
  try {
    const json = JSON.parse(utf8.decode(body));
    return json?.type === InteractionType.Ping ? ping.parse(json) : compiled.parse(json);
  } catch (error) {
    // Discord signed it, so its format may have changed. Log only the paths, since values can hold members' text.
    const fields = error instanceof z.ZodError ? error.issues.slice(0, 10).map(({ path }) => path.join(".")) : [];
    log.warn("Could not read an interaction", { fields });
    return undefined;
  }
}
