import * as z from "zod";
import { int } from "../../rules/parse.ts";
import { refuse } from "../../world/errors.ts";
import { getSnowflakeTime } from "../../world/snowflake.ts";
import { page } from "../paging.ts";
import { type Route, route } from "../route.ts";

const BANNING = { limit: 5, seconds: 1 };

const ban = z.object({ delete_message_seconds: int(0, 604_800).nullish() });

export const banRoutes: Route[] = [
  route("GET /guilds/:guild/bans", (call) => {
    call.need("BanMembers");
    const { bans } = call.guild;
    const users = [...bans.values()].map(({ user }) => user);
    return page(call, users, { max: 1000, fallback: 1000 }).map(({ id }) => bans.get(id));
  }),

  route("GET /guilds/:guild/bans/:user", (call) => {
    call.need("BanMembers");
    return call.guild.bans.get(call.id("user")) ?? refuse("unknownBan");
  }),

  route(
    "PUT /guilds/:guild/bans/:user",
    (call) => {
      const seconds = call.body(ban).delete_message_seconds;
      call.need("BanMembers");
      const { guild, user } = call;
      const member = guild.memberById(user.id);
      if (member) call.needAbove(member);
      guild.ban({ user }, call.cause);
      if (!seconds) return;
      const since = call.world.now() - seconds * 1000;
      for (const channel of [...guild.channels, ...guild.threads]) {
        channel.bulkDelete(
          channel.messages
            .filter(({ author, id }) => author === user && getSnowflakeTime(id) >= since)
            .map(({ id }) => id),
        );
      }
    },
    BANNING,
  ),

  route(
    "DELETE /guilds/:guild/bans/:user",
    (call) => {
      call.need("BanMembers");
      call.guild.unban(call.guild.bans.get(call.id("user")) ?? refuse("unknownBan"), call.cause);
    },
    BANNING,
  ),
];
