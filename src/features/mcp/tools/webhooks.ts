import type { APIWebhook } from "discord-api-types/v10";
import * as z from "zod";
import { type GuildContext, UserError } from "../../../framework/index.ts";
import { formatLines, serverTool, type Tool } from "../tool.ts";
import { requireChannel } from "./lookup.ts";
import { auditReason, channel_id, content, id, ping, text } from "./parameters.ts";

const webhook_id = id("The webhook, from list_webhooks");

const name = (description: string): z.ZodString =>
  text(description, 80).refine(
    (given) => !/clyde|discord/i.test(given),
    'Discord allows no "clyde" or "discord" in it',
  );

type WebhookData = Pick<APIWebhook, "id" | "name" | "channel_id" | "token">;

function toWebhookData({ id, name, channel_id, token }: APIWebhook): WebhookData {
  return { id, name, channel_id, token };
}

function formatWebhook({ id, name, token }: WebhookData): string {
  return `${name} | ID: ${id} | token: ${token ?? "none"}`;
}

async function assertInServer({ discord, guildId }: GuildContext, webhookId: string, token?: string): Promise<void> {
  const webhook = await discord.webhooks.get(webhookId, { token });
  if (webhook.guild_id !== guildId) throw new UserError("That webhook belongs to another server. Check guild_id.");
}

export const webhookTools: Tool[] = [
  serverTool({
    name: "list_webhooks",
    description: "List a channel's webhooks with their tokens, which let anyone post there",
    effect: "reveals",
    input: { channel_id },
    async run(ctx, { channel_id }) {
      await requireChannel(ctx, channel_id);
      const webhooks = (await ctx.discord.channels.getWebhooks(channel_id)).map(toWebhookData);
      return { text: formatLines(webhooks, formatWebhook, "No webhooks."), data: { webhooks } };
    },
  }),

  serverTool({
    name: "create_webhook",
    description: "Create a webhook in a channel, and return its id and token",
    effect: "adds",
    input: { channel_id, name: name("The name that it posts under") },
    async run(ctx, { channel_id, name }) {
      await requireChannel(ctx, channel_id);
      const webhook = toWebhookData(await ctx.discord.channels.createWebhook(channel_id, { name }, auditReason));
      return { text: `Created ${formatWebhook(webhook)}`, data: { webhook } };
    },
  }),

  serverTool({
    name: "delete_webhook",
    description: "Delete a webhook, which stops whatever posts through it",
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
    description: "Post through a webhook, optionally under another name and picture",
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
      username: name("The name to post under").optional(),
      avatar_url: z
        .url({ protocol: /^https?$/ })
        .max(2048)
        .optional()
        .describe("The picture to post under"),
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
