import { ChannelType } from "discord-api-types/v10";
import * as z from "zod";
import { compose, parseDraft } from "../../rules/message.ts";
import { mediaUrl, text } from "../../rules/parse.ts";
import { refuse } from "../../world/errors.ts";
import { PING_USERS } from "../../world/mentions.ts";
import type { Message } from "../../world/message.ts";
import { User } from "../../world/user.ts";
import { Webhook } from "../../world/webhook.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";

const name = text(1, 80).refine((given) => !/clyde|discord/i.test(given), 'Cannot contain "clyde" or "discord"');
const authorOverride = z.object({ username: name.nullish(), avatar_url: mediaUrl.nullish() });

/** A token in the path grants access. Without one, the bot needs permission to manage the webhook. */
function getWebhook({ world, params }: Call, id: string): Webhook {
  const channel = world.channels.values().find(({ webhooks }) => webhooks.has(id));
  const webhook = channel?.webhooks.get(id) ?? refuse("unknownWebhook");
  if (params.token !== undefined) return params.token === webhook.token ? webhook : refuse("invalidWebhookToken");
  const bot = channel?.guild?.bot;
  return bot?.present && bot.can("ManageWebhooks", channel) ? webhook : refuse("missingPermissions");
}

export function executeWebhook(call: Call, id: string): Message | undefined {
  const webhook = getWebhook(call, id);
  const { wait } = call.query(z.object({ wait: z.stringbool().optional() }));
  const draft = parseDraft(call.payload);
  const author = new User(call.world, call.body(authorOverride).username ?? webhook.name, { id, bot: true });
  // A webhook's author looks like a user, but cannot be fetched as one.
  call.world.users.delete(id);
  const allowedMentions = draft.allowed_mentions ?? PING_USERS;
  const message = webhook.channel.post(author, { ...compose(call.world, draft), allowedMentions });
  return wait ? message : undefined;
}

export const webhookRoutes: Route[] = [
  route("GET /channels/:channel/webhooks", (call) => {
    call.need("ManageWebhooks");
    return [...call.channel.webhooks.values()];
  }),

  route("POST /channels/:channel/webhooks", (call) => {
    const given = call.body(z.object({ name }));
    const { channel } = call;
    call.need("ManageWebhooks");
    call.needNoThread();
    if (channel.type === ChannelType.GuildCategory) refuse("wrongChannelType");
    if (channel.webhooks.size >= 15) refuse("tooManyWebhooks");
    const webhook = new Webhook(channel, given.name);
    call.audit("WebhookCreate", webhook);
    return webhook;
  }),

  route("GET /webhooks/:webhook", (call) => getWebhook(call, call.id("webhook"))),
  route("GET /webhooks/:webhook/:token", (call) => getWebhook(call, call.id("webhook"))),

  route("DELETE /webhooks/:webhook", (call) => {
    const { id, channel } = getWebhook(call, call.id("webhook"));
    channel.webhooks.delete(id);
  }),
];
