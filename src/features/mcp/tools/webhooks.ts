import type { APIWebhook } from "discord-api-types/v10";
import { type GuildContext, UserError } from "edgewise";
import * as z from "zod";
import { resultFormat } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireChannel } from "./lookup.ts";
import { auditReason, channel_id, content, id, ping, text } from "./parameters.ts";

const webhook_id = id("The ID of the webhook, from list_webhooks");

const name = (description: string): z.ZodString =>
  text(description, 80).refine((given) => !/clyde|discord/i.test(given), 'Must not contain "clyde" or "discord"');

const results = resultFormat(
  "webhook",
  ({ id, name, channel_id, token }: APIWebhook) => ({ id, name, channel_id, token }),
  ({ id, name, token }) => [name, `ID: ${id}`, `token: ${token ?? "none"}`],
);

async function assertInServer({ discord, guildId }: GuildContext, webhookId: string, token?: string): Promise<void> {
  const webhook = await discord.webhooks.get(webhookId, { token });
  if (webhook.guild_id !== guildId) throw new UserError("That webhook belongs to another server. Check guild_id.");
}

export const webhookTools: Tool[] = [
  serverTool({
    name: "list_webhooks",
    description: "List a channel's webhooks and their tokens. Anyone with a token can post in the channel",
    effect: "reveals",
    input: { channel_id },
    async run(ctx, { channel_id }) {
      await requireChannel(ctx, channel_id);
      return results.list(await ctx.discord.channels.getWebhooks(channel_id));
    },
  }),

  serverTool({
    name: "create_webhook",
    description: "Create a webhook in a channel, and return its ID and token",
    effect: "adds",
    input: { channel_id, name: name("The name shown on its messages") },
    async run(ctx, { channel_id, name }) {
      await requireChannel(ctx, channel_id);
      return results.one(await ctx.discord.channels.createWebhook(channel_id, { name }, auditReason), "Created");
    },
  }),

  serverTool({
    name: "delete_webhook",
    description: "Delete a webhook. Anything that posts through it will stop working",
    effect: "destroys",
    input: { webhook_id },
    async run(ctx, { webhook_id }) {
      await assertInServer(ctx, webhook_id);
      await ctx.discord.webhooks.delete(webhook_id, auditReason);
      return { text: `Deleted the webhook ${webhook_id}`, data: { webhook_id } };
    },
  }),

  serverTool({
    name: "send_webhook_message",
    description: "Send a message through a webhook, optionally with a different name and avatar",
    effect: "adds",
    input: {
      webhook_id,
      // Validated strictly, because it becomes part of a URL path.
      token: z
        .string()
        .trim()
        .regex(/^[\w-]{1,200}$/, "Expected a webhook's token")
        .describe("The webhook's token"),
      content,
      username: name("The name to show on the message").optional(),
      avatar_url: z
        .url({ protocol: /^https?$/ })
        .max(2048)
        .optional()
        .describe("The URL of the avatar to show on the message"),
      ping,
    },
    async run(ctx, { webhook_id, token, ping, ...message }) {
      await assertInServer(ctx, webhook_id, token);
      const body = { ...message, allowed_mentions: { parse: [...new Set(ping)] }, wait: true as const };
      const { id, channel_id } = await ctx.discord.webhooks.execute(webhook_id, token, body);
      return { text: `Sent [msg_id=${id}]`, data: { message_id: id, channel_id } };
    },
  }),
];
