import type { APIExtendedInvite, APIInvite } from "discord-api-types/v10";
import { type GuildContext, UserError } from "edgewise";
import * as z from "zod";
import { resultFormat } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireChannel } from "./lookup.ts";
import { auditReason, channel_id, flag, integer } from "./parameters.ts";

const code = z
  .string()
  .trim()
  .transform((given) => given.replace(/^(https?:\/\/)?(discord\.gg|discord(app)?\.com\/invite)\//i, ""))
  .refine((given) => /^[\w-]{1,100}$/.test(given), "Expected an invite's code or link")
  .describe("The invite's code, or its link");

const results = resultFormat(
  "invite",
  (invite: APIInvite & Partial<APIExtendedInvite>) => ({
    code: invite.code,
    url: `https://discord.gg/${invite.code}`,
    channel_id: invite.channel?.id,
    inviter_id: invite.inviter?.id,
    expires_at: invite.expires_at,
    uses: invite.uses,
    max_uses: invite.max_uses,
    guild_name: invite.guild?.name,
    members: invite.approximate_member_count,
  }),
  ({ code, url, channel_id, inviter_id, expires_at, uses, max_uses, guild_name, members }) => [
    code,
    url,
    `channel ${channel_id}`,
    `expires ${expires_at ?? "never"}`,
    uses !== undefined && `used ${uses} of ${max_uses || "unlimited"}`,
    inviter_id && `created by ${inviter_id}`,
    members !== undefined && `${guild_name}, ${members} members`,
  ],
);

async function requireInvite({ discord, guildId }: GuildContext, code: string): Promise<APIInvite> {
  const invite = await discord.invites.get(code, { with_counts: true });
  if (invite.guild?.id !== guildId) throw new UserError("That invite belongs to another server. Check guild_id.");
  return invite;
}

export const inviteTools: Tool[] = [
  serverTool({
    name: "list_invites",
    description: "List the server's invites",
    effect: "reads",
    input: {},
    run: async ({ discord, guildId }) => results.list(await discord.guilds.getInvites(guildId)),
  }),

  serverTool({
    name: "create_invite",
    description: "Create an invite to a channel",
    effect: "adds",
    input: {
      channel_id,
      max_age: integer("Seconds until the invite expires, or 0 for never", 0, 604_800).default(86_400),
      max_uses: integer("The maximum number of uses, or 0 for unlimited", 0, 100).default(0),
      temporary: flag("Whether members who use it are kicked when they go offline, unless they've been given a role"),
      unique: flag("Whether to create a new invite even if a similar one exists"),
    },
    async run(ctx, { channel_id, ...settings }) {
      await requireChannel(ctx, channel_id);
      return results.one(await ctx.discord.channels.createInvite(channel_id, settings, auditReason), "Created");
    },
  }),

  serverTool({
    name: "get_invite_details",
    description: "Get the channel, creator and expiration time of one of this server's invites",
    effect: "reads",
    input: { code },
    run: async (ctx, { code }) => results.one(await requireInvite(ctx, code)),
  }),

  serverTool({
    name: "delete_invite",
    description: "Revoke an invite",
    effect: "destroys",
    input: { code },
    async run(ctx, { code }) {
      await requireInvite(ctx, code);
      await ctx.discord.invites.delete(code, auditReason);
      return { text: `Revoked ${code}`, data: { code } };
    },
  }),
];
