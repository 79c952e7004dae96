import { InteractionType } from "discord-api-types/v10";
import * as z from "zod";
import type { Logger } from "../../platform/log.ts";
import {
  attachmentSchema,
  type Channel,
  channelSchema,
  membershipSchema,
  permissionBits,
  roleSchema,
  snowflake,
  userSchema,
} from "../entities.ts";
import { getMessageSchema } from "./message.lazy.ts";

/**
 * Builds a schema when it is first needed, which keeps start-up short. With `z.lazy`, zod would suspect a cycle and
 * track every object that it parses.
 */
function onFirstUse<Output>(build: () => z.ZodType<Output>): z.ZodType<Output> {
  let schema: z.ZodType<Output> | undefined;
  return z.transform((input, context) => {
    schema ??= build();
    const result = schema.safeParse(input);
    if (result.success) return result.data;
    for (const { message, path } of result.error.issues) context.addIssue({ code: "custom", message, path });
    return z.NEVER;
  });
}

const resolved = onFirstUse(() =>
  z
    .object({
      users: z.record(z.string(), userSchema),
      members: z.record(z.string(), membershipSchema),
      roles: z.record(z.string(), roleSchema),
      channels: z.record(z.string(), channelSchema),
      attachments: z.record(z.string(), attachmentSchema),
      messages: z.record(z.string(), onFirstUse(getMessageSchema)),
    })
    .partial(),
);

const options = onFirstUse(() => {
  // Spelled out for Discord's three levels (group, subcommand, value), which also limits the nesting.
  const leaf = z.object({
    name: z.string(),
    type: z.number(),
    value: z.union([z.string(), z.number(), z.boolean()]).optional(),
    focused: z.boolean().optional(),
  });
  const inner = leaf.extend({ options: z.array(leaf).optional() });
  return z.array(leaf.extend({ options: z.array(inner).optional() }));
});

const commandData = z.object({
  name: z.string(),
  type: z.number().default(1),
  /** Set if the command is registered in the server and not globally. */
  guild_id: snowflake.optional(),
  options: options.optional(),
  target_id: snowflake.optional(),
  resolved: resolved.optional(),
});

const common = {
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
};

const commandInteraction = z.object({
  ...common,
  type: z.literal(InteractionType.ApplicationCommand),
  data: commandData,
});

const otherInteraction = onFirstUse(() => {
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
  const message = z.object({
    id: snowflake,
    interaction_metadata: z.object({ user: z.object({ id: snowflake }) }).optional(),
  });
  return z.discriminatedUnion("type", [
    z.object({ ...common, type: z.literal(InteractionType.ApplicationCommandAutocomplete), data: commandData }),
    z.object({ ...common, type: z.literal(InteractionType.MessageComponent), data: componentData, message }),
    z.object({ ...common, type: z.literal(InteractionType.ModalSubmit), data: formData, message: message.optional() }),
  ]);
});

const utf8 = new TextDecoder();

/** Discord sends the user in one of two fields, and the same goes for the channel. */
interface Origin {
  readonly user: z.output<typeof userSchema>;
  readonly channel: Channel;
}

export type Interaction = (z.output<typeof commandInteraction> | z.output<typeof otherInteraction>) & Origin;
export type CommandData = z.output<typeof commandData>;
export type CommandOption = z.output<typeof options>[number];
export type ComponentInteraction = Extract<Interaction, { data: { custom_id: string } }>;
export type Resolved = z.output<typeof resolved>;

/** Returns `undefined` if the body is not an interaction. Unknown fields are dropped. */
export function parseInteraction(
  body: ArrayBuffer,
  log: Logger,
): Interaction | { type: InteractionType.Ping } | undefined {
  try {
    const json = JSON.parse(utf8.decode(body));
    if (json?.type === InteractionType.Ping) return { type: InteractionType.Ping };
    const parsed = (json?.type === InteractionType.ApplicationCommand ? commandInteraction : otherInteraction).parse(
      json,
    );
    const user = parsed.member?.user ?? parsed.user;
    const channel = parsed.channel ?? (parsed.channel_id && { id: parsed.channel_id, type: 0 });
    if (user && channel) return Object.assign(parsed, { user, channel });
    throw new z.ZodError([{ code: "custom", message: "Required", path: [user ? "channel" : "user"] }]);
  } catch (error) {
    // Discord signed it, so its format may have changed. Log only the paths, since values can hold members' text.
    const fields = error instanceof z.ZodError ? error.issues.slice(0, 10).map(({ path }) => path.join(".")) : [];
    log.warn("Could not read an interaction", { fields });
    return undefined;
  }
}
