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
import { overview } from "./components.ts";
import { topicsOf } from "./topics.ts";
import { commandEmbed, listEmbed } from "./views.ts";

export const ping = command({
  name: "ping",
  description: "Check that the bot is answering",
  typed: { repeatable: true },
  scope: "stateless",
  private: true,
  run: ({ t }) => t("Pong!"),
});

/** Makes `/Stock  buy` equal to `stock buy`. */
const normalise = (name: string): string => name.toLowerCase().replace(/^\//, "").replace(/\s+/g, " ").trim();
/** Returns the command's name in the reader's language, and in English. */
const namesOf = ({ t }: CallerContext, route: Route): [string, string] => [
  normalise(t.command(route.name)),
  normalise(formatCommandTitle(route)),
];

export const helpCommand = command({
  name: "help",
  description: "See what you can do here, or how one command works",
  typed: { aliases: ["h"], repeatable: true },
  scope: "anywhere",
  private: true,
  options: {
    command: option
      .string("A command to explain")
      .optional()
      .autocomplete(async (ctx, query) =>
        (await listUsableCommands(ctx))
          .map((route) => namesOf(ctx, route))
          .filter((names) => names.some((name) => name.includes(normalise(query))))
          .map(([shown]) => shown),
      ),
  },
  before: (ctx) => (isInServer(ctx) ? loadSetupState(ctx) : undefined),
  async run(ctx, { command: query }) {
    const routes = await listUsableCommands(ctx);
    if (query === undefined) return overview(ctx, topicsOf(ctx, routes), 0);

    const name = normalise(query);
    const exact = routes.find((route) => namesOf(ctx, route).includes(name));
    if (exact) return { embeds: [commandEmbed(ctx, exact)] };
    const inGroup = routes.filter((route) => namesOf(ctx, route).some((one) => one.startsWith(`${name} `)));
    if (inGroup.length > 0) return { embeds: [listEmbed(ctx, `/${name}`, inGroup)] };
    const aliased = findPrefixCommand(ctx.bot, name)?.route;
    if (aliased && routes.includes(aliased)) return { embeds: [commandEmbed(ctx, aliased)] };
    throw new UserError("You have no command called {name} here. `/help` lists the ones you do.", {
      name: plainLine(clip(query, 100)),
    });
  },
});
