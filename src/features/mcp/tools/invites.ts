import type { APIExtendedInvite, APIInvite } from "discord-api-types/v10";
import * as z from "zod";
import { type GuildContext, UserError } from "../../../framework/index.ts";
import { formatLines, serverTool, type Tool } from "../tool.ts";
import { requireChannel } from "./lookup.ts";
import { auditReason, channel_id, flag, integer } from "./parameters.ts";

const code = z
  .string()
  .trim()
  .transform((given) => given.replace(/^(https?:\/\/)?(discord\.gg|discord(app)?\.com\/invite)\//i, ""))
  .refine((given) => /^[\w-]{1,100}$/.test(given), "Expected an invite's code or link")
  .describe("The invite's code, or its link");

interface InviteData {
  readonly code: string;
  readonly url: string;
  readonly channel_id: string | undefined;
  readonly inviter_id: string | undefined;
  readonly expires_at: string | null;
  readonly uses: number | undefined;
  readonly max_uses: number | undefined;
}

function toInviteData({
  code,
  channel,
  inviter,
  expires_at,
  uses,
  max_uses,
}: APIInvite & Partial<APIExtendedInvite>): InviteData {
  return {
    code,
    url: `https://discord.gg/${code}`,
    channel_id: channel?.id,
    inviter_id: inviter?.id,
    expires_at,
    uses,
    max_uses,
  };
}

function formatInvite({ code, url, channel_id, expires_at, uses, max_uses }: InviteData): string {
  const used = uses === undefined ? "" : ` | used ${uses} of ${max_uses || "unlimited"}`;
  return `${code} | ${url} | channel ${channel_id} | expires ${expires_at ?? "never"}${used}`;
}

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
    async run({ discord, guildId }) {
      const invites = (await discord.guilds.getInvites(guildId)).map(toInviteData);
      return { text: formatLines(invites, formatInvite, "No invites."), data: { invites } };
    },
  }),

  serverTool({
    name: "create_invite",
    description: "Create an invite to a channel",
    effect: "adds",
    input: {
      channel_id,
      max_age: integer("Seconds until it expires. 0 is never", 0, 604_800).default(86_400),
      max_uses: integer("How many may use it. 0 is no limit", 0, 100).default(0),
      temporary: flag("Whether those who join are removed on going offline, unless they have a role"),
      unique: flag("Whether to make a new one even if a like one exists"),
    },
    async run(ctx, { channel_id, ...settings }) {
      await requireChannel(ctx, channel_id);
      const invite = toInviteData(await ctx.discord.channels.createInvite(channel_id, settings, auditReason));
      return { text: `Created ${formatInvite(invite)}`, data: { invite } };
    },
  }),

  serverTool({
    name: "get_invite_details",
    description: "Show where one of this server's invites leads, who made it and when it expires",
    effect: "reads",
    input: { code },
    async run(ctx, { code }) {
      const found = await requireInvite(ctx, code);
      const invite = { ...toInviteData(found), guild_name: found.guild?.name, members: found.approximate_member_count };
      const details = `made by ${invite.inviter_id ?? "nobody"} | ${invite.guild_name}, ${invite.members} members`;
      return { text: `${formatInvite(invite)} | ${details}`, data: { invite } };
    },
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
