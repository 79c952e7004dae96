import {
  type CallerContext,
  clip,
  command,
  findPrefixCommand,
  formatCommandTitle,
  isInServer,
  listUsableCommands,
  loadSetupState,
  option,
  plainLine,
  type Route,
  UserError,
} from "../../framework/index.ts";
import { buildOverview } from "./components.ts";
import { buildTopics } from "./topics.ts";
import { buildCommandEmbed, buildListEmbed } from "./views.ts";

export const ping = command({
  name: "ping",
  description: "Check whether the bot is online",
  prefix: { repeatable: true },
  scope: "stateless",
  private: true,
  run: ({ t }) => t("Pong!"),
});

/** Makes `/Stock  buy` equal to `stock buy`. */
const normalize = (name: string): string => name.toLowerCase().replace(/^\//, "").replace(/\s+/g, " ").trim();
/** Returns the command's name in the reader's language, and in English. */
const getNames = ({ t }: CallerContext, route: Route): [string, string] => [
  normalize(t.command(route.name)),
  normalize(formatCommandTitle(route)),
];

export const helpCommand = command({
  name: "help",
  description: "List the commands you can use, or get help with one",
  prefix: { aliases: ["h"], repeatable: true },
  scope: "anywhere",
  private: true,
  options: {
    command: option
      .string("The command to get help with")
      .optional()
      .autocomplete(async (ctx, query) =>
        (await listUsableCommands(ctx))
          .map((route) => getNames(ctx, route))
          .filter((names) => names.some((name) => name.includes(normalize(query))))
          .map(([shown]) => shown),
      ),
  },
  before: (ctx) => (isInServer(ctx) ? loadSetupState(ctx) : undefined),
  async run(ctx, { command: query }) {
    const routes = await listUsableCommands(ctx);
    if (query === undefined) return buildOverview(ctx, buildTopics(ctx, routes), 0);

    const name = normalize(query);
    const exact = routes.find((route) => getNames(ctx, route).includes(name));
    if (exact) return { embeds: [buildCommandEmbed(ctx, exact)] };
    const inGroup = routes.filter((route) => getNames(ctx, route).some((one) => one.startsWith(`${name} `)));
    if (inGroup.length > 0) return { embeds: [buildListEmbed(ctx, `/${name}`, inGroup)] };
    const aliased = findPrefixCommand(ctx.bot, name)?.route;
    if (aliased && routes.includes(aliased)) return { embeds: [buildCommandEmbed(ctx, aliased)] };
    throw new UserError(
      "There's no command named {name} that you can use here. Use `/help` to see the available commands.",
      {
        name: plainLine(clip(query, 100)),
      },
    );
  },
});
