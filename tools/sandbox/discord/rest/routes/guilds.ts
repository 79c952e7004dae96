import * as z from "zod";
import { invalid, refuse } from "../../world/errors.ts";
import type { Member } from "../../world/member.ts";
import { type Route, route } from "../route.ts";

const MAX_PAUSE = 24 * 60 * 60_000;

const pauseEnd = z.iso.datetime({ offset: true }).nullish();
const incidentActions = z.object({ invites_disabled_until: pauseEnd, dms_disabled_until: pauseEnd });

function voiceState(member: Member | undefined): unknown {
  if (!member?.voiceChannel) return refuse("unknownVoiceState");
  return member.guild.bot.can("Connect", member.voiceChannel) ? member.voiceState() : refuse("missingAccess");
}

export const guildRoutes: Route[] = [
  route("GET /guilds/:guild", (call) => {
    const { guild } = call;
    const { with_counts } = call.query(z.object({ with_counts: z.stringbool().optional() }));
    const count = guild.members.length;
    return {
      ...guild.toJSON(),
      ...(with_counts && { approximate_member_count: count, approximate_presence_count: count }),
    };
  }),

  // The docs don't say what happens to an action that is left out, or to a time in the past. The strictest reading is
  // that the first is turned off and the second is refused.
  route("PUT /guilds/:guild/incident-actions", (call) => {
    const { guild } = call;
    const given = call.body(incidentActions);
    call.need("ManageGuild");
    for (const [field, until] of Object.entries(given)) {
      const length = until ? Date.parse(until) - call.world.now() : 0;
      if (length < 0 || length > MAX_PAUSE) invalid(field, "Must be within the next 24 hours");
    }
    const { invites_disabled_until = null, dms_disabled_until = null } = given;
    guild.incidents = { invites_disabled_until, dms_disabled_until };
    guild.dispatch("GUILD_UPDATE", guild.toJSON());
    return guild.incidents;
  }),

  route("GET /guilds/:guild/voice-states/@me", ({ guild }) => voiceState(guild.bot)),
  route("GET /guilds/:guild/voice-states/:user", (call) => voiceState(call.guild.memberById(call.id("user")))),
];
