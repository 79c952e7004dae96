import { ChannelType, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type Cooldown, clip, hour, ignoreDiscordErrors, mention, minute, plainLine, UserError } from "edgewise";
import { fetchUserUrl } from "edgewise/http";
import { channelTypes, input } from "../inputs.ts";
import { assertFixedHost, buildWebhookRequest, parseBody } from "../webhook.ts";
import { action, type Step } from "./block.ts";

const newChannels: Cooldown = { name: "rules.channels", per: "server", uses: 10, window: hour };
/** Each status change is sent on every shard's gateway connection, which Discord rate-limits strictly. */
const statusChanges: Cooldown = { name: "rules.status", per: "server", uses: 5, window: minute };
const maxNameLength = 100;
const maxStatusLength = 128;
const channelRefusedCodes = [Code.MaximumNumberOfGuildChannelsReached, Code.InvalidFormBodyOrContentType];

export const serverActions: readonly Step[] = [
  action({
    type: "create_channel",
    label: "Create channel",
    description: "Creates a text or voice channel (up to 10 per hour)",
    permissions: ["ManageChannels"],
    atMostOnce: true,
    fields: {
      name: input.line("Name", { max: maxNameLength, template: true, placeholder: "help-{user.name}" }),
      kind: input.choice("Channel type", { text: "Text", voice: "Voice" }).default("text"),
      category: input.channel("Category", channelTypes.category).optional(),
    },
    supplies: () => ["created.channel"],
    check: (authority, { category }) => category && authority.assertPermissions(["ManageChannels"], category),
    async plan(run, { kind, category: parent_id, ...values }) {
      const { ctx, t, reason } = run;
      const name = clip((await run.fill(values.name, "text")).replace(/\s+/g, " ").trim(), maxNameLength);
      if (name === "")
        throw new UserError(
          "The channel name was empty after its placeholders were filled in. Add some regular text to the name.",
        );
      run.setVariable("created.channel", { text: `#${name}` });
      const type = kind === "voice" ? ChannelType.GuildVoice : ChannelType.GuildText;
      return {
        summary: t("Create a channel."),
        preview: plainLine(name),
        async perform() {
          run.spendCooldown(newChannels);
          const request = ctx.discord.guilds.createChannel(ctx.guildId, { name, type, parent_id }, { reason });
          const created = await ignoreDiscordErrors(request, ...channelRefusedCodes);
          if (!created) {
            throw new UserError(
              "Discord couldn't create that channel. The server or category may be full, or the name may not be allowed.",
            );
          }
          const channel = mention.channel(created.id);
          run.setVariable("created.channel", { text: `#${created.name}`, markdown: channel });
          return t("Create {channel}.", { channel });
        },
      };
    },
  }),
  action({
    type: "webhook",
    label: "Call webhook",
    description: "Sends JSON to a URL in a POST request",
    permissions: ["ManageWebhooks"],
    botPermissions: [],
    atMostOnce: true,
    fields: {
      url: input.line("URL", { max: 1000, template: true, placeholder: "https://example.com/hook" }),
      body: input.paragraph("JSON", {
        hint: "Put placeholders inside the quotes",
        placeholder: '{"text": "{user.name} said {message}"}',
        parse: parseBody,
      }),
    },
    check: ({ ctx }, { url }) => assertFixedHost(ctx, url),
    async plan(run, values) {
      const { url, body } = await buildWebhookRequest(run, values);
      return {
        summary: run.t("Send a request to {host}.", { host: plainLine(url.host) }),
        preview: plainLine(body),
        async perform() {
          const headers = { "Content-Type": "application/json" };
          (await fetchUserUrl(run.ctx, url.href, { method: "POST", headers, body })).expectSuccess();
        },
      };
    },
  }),
  action({
    type: "set_status",
    label: "Set status",
    description: "Changes the bot's status in every server",
    homeOnly: true,
    // A late retry could overwrite a newer status.
    atMostOnce: true,
    fields: {
      text: input.line("Status", { max: maxStatusLength, template: true, hint: "Leave empty to clear" }).optional(),
    },
    async plan(run, values) {
      const text = clip((await run.fill(values.text ?? "", "text")).replace(/\s+/g, " ").trim(), maxStatusLength);
      return {
        summary: text === "" ? run.t("Clear my status.") : run.t("Set my status."),
        preview: plainLine(text),
        async perform() {
          run.spendCooldown(statusChanges);
          await run.ctx.companion.request("setStatus", { text });
        },
      };
    },
  }),
];
