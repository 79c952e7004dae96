import { isDeepStrictEqual } from "node:util";
import { ChannelType } from "discord-api-types/v10";
import * as z from "zod";
import { int } from "../../rules/parse.ts";
import type { Channel } from "../../world/channel.ts";
import { refuse } from "../../world/errors.ts";
import type { Invite } from "../../world/invite.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";

const creation = z.object({
  max_age: int(0, 604_800).default(86_400),
  max_uses: int(0, 100).default(0),
  temporary: z.boolean().default(false),
  unique: z.boolean().default(false),
});

function listInvites(channels: Iterable<Channel>): Invite[] {
  return [...channels].flatMap(({ invites }) => [...invites.values()]).filter(({ expired }) => !expired);
}

function getInvite({ world, params }: Call): Invite {
  return listInvites(world.channels.values()).find(({ code }) => code === params.code) ?? refuse("unknownInvite");
}

export const inviteRoutes: Route[] = [
  route("GET /guilds/:guild/invites", (call) => {
    const invites = listInvites(call.guild.channels);
    if (call.can("ManageGuild")) return invites;
    call.need("ViewAuditLog");
    return invites.map((invite) => invite.toPublicJSON());
  }),

  route("POST /channels/:channel/invites", (call) => {
    const { unique, ...terms } = call.body(creation);
    const { channel, guild } = call;
    call.need("CreateInstantInvite");
    call.needNoThread();
    if (channel.type === ChannelType.GuildCategory) refuse("unknownChannel");
    const { user } = guild.bot;
    const alike = listInvites([channel]).find((one) => one.inviter === user && isDeepStrictEqual(one.terms, terms));
    if (alike && !unique) return alike;
    return call.actions.createInvite(channel, terms);
  }),

  route("GET /invites/:code", (call) => {
    const invite = getInvite(call);
    const { with_counts } = call.query(z.object({ with_counts: z.stringbool().optional() }));
    const count = invite.channel.guild?.members.length;
    return {
      ...invite.toPublicJSON(),
      ...(with_counts && { approximate_member_count: count, approximate_presence_count: count }),
    };
  }),

  route("DELETE /invites/:code", (call) => {
    const invite = getInvite(call);
    const { channel } = invite;
    const bot = channel.guild?.bot;
    if (!bot?.present || !(bot.can("ManageChannels", channel) || bot.can("ManageGuild"))) refuse("missingPermissions");
    call.actionsIn(bot.guild).deleteInvite(invite);
    return invite.toPublicJSON();
  }),
];
