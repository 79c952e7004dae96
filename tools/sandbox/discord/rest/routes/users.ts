import * as z from "zod";
import { id } from "../../rules/parse.ts";
import { refuse } from "../../world/errors.ts";
import { page } from "../paging.ts";
import { type Route, route } from "../route.ts";

export const userRoutes: Route[] = [
  route("GET /users/@me", ({ world }) => world.application.bot),
  route("GET /users/:user", ({ user }) => user, { limit: 30, seconds: 1 }),

  route("GET /users/@me/guilds", (call) => {
    const { with_counts } = call.query(z.object({ with_counts: z.stringbool().optional() }));
    const joined = [...call.world.guilds.values()].filter((guild) => guild.bot.present);
    return page(call, joined, { max: 200, fallback: 200 }).map(({ id, name, bot, members }) => ({
      id,
      name,
      icon: null,
      banner: null,
      owner: false,
      features: [],
      permissions: String(bot.permissions()),
      ...(with_counts && { approximate_member_count: members.length, approximate_presence_count: members.length }),
    }));
  }),

  route("POST /users/@me/channels", (call) => {
    const user = call.world.users.get(call.body(z.object({ recipient_id: id })).recipient_id);
    const { bot } = call.world.application;
    if (!user || user === bot) return refuse("invalidRecipient");
    bot.newDms.open(user.id, call.world.now());
    return user.dm;
  }),
];
