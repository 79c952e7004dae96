import {
  buildMenuPage,
  button,
  type CallerContext,
  clip,
  command,
  findMenuPage,
  findPrefixCommand,
  formatCommandTitle,
  isInServer,
  listUsableCommands,
  loadSetupState,
  type Message,
  option,
  pageState,
  plainLine,
  type Route,
  row,
  select,
  UserError,
  update,
} from "../../framework/index.ts";
import { type Topic, topicsOf } from "./topics.ts";
import { commandEmbed, listEmbed, overviewEmbed } from "./views.ts";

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
      .autocomplete(async (ctx, typed) =>
        (await listUsableCommands(ctx))
          .map((route) => namesOf(ctx, route))
          .filter((names) => names.some((name) => name.includes(normalise(typed))))
          .map(([shown]) => shown),
      ),
  },
  before: (ctx) => (isInServer(ctx) ? loadSetupState(ctx) : undefined),
  async run(ctx, { command: typed }) {
    const routes = await listUsableCommands(ctx);
    if (typed === undefined) return overview(ctx, topicsOf(ctx, routes), 0);

    const name = normalise(typed);
    const exact = routes.find((route) => namesOf(ctx, route).includes(name));
    if (exact) return { embeds: [commandEmbed(ctx, exact)] };
    const inGroup = routes.filter((route) => namesOf(ctx, route).some((one) => one.startsWith(`${name} `)));
    if (inGroup.length > 0) return { embeds: [listEmbed(ctx, `/${name}`, inGroup)] };
    const aliased = findPrefixCommand(ctx.bot, name)?.route;
    if (aliased && routes.includes(aliased)) return { embeds: [commandEmbed(ctx, aliased)] };
    throw new UserError("You have no command called {name} here. `/help` lists the ones you do.", {
      name: plainLine(clip(typed, 100)),
    });
  },
});

export const helpMenu = select.string({
  name: "help.feature",
  async run(ctx, [chosen]) {
    const topics = topicsOf(ctx, await listUsableCommands(ctx));
    const index = topics.findIndex(({ id }) => id === chosen);
    const page = overview(ctx, topics, findMenuPage(index));
    const topic = topics[index];
    return update(topic ? { ...page, embeds: [listEmbed(ctx, topic.title, topic.routes)] } : page);
  },
});

export const turnHelp = button({
  name: "help.page",
  state: pageState,
  run: async (ctx, { page }) => update(overview(ctx, topicsOf(ctx, await listUsableCommands(ctx)), page)),
});

function overview(ctx: CallerContext, topics: readonly Topic[], page: number): Message {
  if (!isInServer(ctx)) return { embeds: [overviewEmbed(ctx, topics)] };
  const { shown, rows } = buildMenuPage(ctx, topics, page, turnHelp);
  const options = shown.map(({ id, title }) => ({ value: id, label: title }));
  return {
    embeds: [overviewEmbed(ctx, shown)],
    components: [row(helpMenu.view(ctx, {}, { placeholder: ctx.t("More about…"), options })), ...rows],
  };
}
