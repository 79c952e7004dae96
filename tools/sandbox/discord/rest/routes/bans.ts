import * as z from "zod";
import { distinct, id, int } from "../../rules/parse.ts";
import { refuse } from "../../world/errors.ts";
import { getSnowflakeTime } from "../../world/snowflake.ts";
import type { User } from "../../world/user.ts";
import type { Call } from "../call.ts";
import { page } from "../paging.ts";
import { type Route, route } from "../route.ts";

const BANNING = { limit: 5, seconds: 1 };

const ban = z.object({ delete_message_seconds: int(0, 604_800).nullish() });

const bulkBan = ban.extend({
  user_ids: z.array(id).min(1).max(200).refine(distinct, "The list may not hold duplicates."),
});

function banUser({ guild, world, cause }: Call, user: User, deleteMessageSeconds: number | null | undefined): void {
  guild.ban({ user }, cause);
  if (!deleteMessageSeconds) return;
  const since = world.now() - deleteMessageSeconds * 1000;
  for (const channel of [...guild.channels, ...guild.threads]) {
    const recent = channel.messages.filter(({ author, id }) => author === user && getSnowflakeTime(id) >= since);
    channel.bulkDelete(recent.map(({ id }) => id));
  }
}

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
      banUser(call, user, seconds);
    },
    BANNING,
  ),

  route(
    "POST /guilds/:guild/bulk-ban",
    (call) => {
      const { user_ids: ids, delete_message_seconds: seconds } = call.body(bulkBan);
      call.need("BanMembers");
      call.need("ManageGuild");
      const { guild, world } = call;
      const isOutranked = (id: string): boolean => (guild.memberById(id)?.rank ?? -1) < guild.bot.rank;
      const users = ids
        .filter((id) => !guild.bans.has(id) && isOutranked(id))
        .flatMap((id) => world.users.get(id) ?? []);
      if (users.length === 0) refuse("failedToBan");
      for (const user of users) banUser(call, user, seconds);
      const banned = users.map(({ id }) => id);
      return { banned_users: banned, failed_users: ids.filter((id) => !banned.includes(id)) };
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
