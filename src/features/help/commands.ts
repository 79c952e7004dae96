import { clip, command, isInServer, option, plainLine, UserError } from "edgewise";
import { listUsableCommands } from "edgewise/commands";
import { loadSetupState } from "edgewise/settings";
import { buildOverview } from "./components.ts";
import { findSubject, listSubjects, parseQuery, suggestNames } from "./search.ts";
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

export const helpCommand = command({
  name: "help",
  description: "List the commands you can use, or get help with one",
  synonyms: ["commands"],
  prefix: { aliases: ["h"], repeatable: true },
  scope: "anywhere",
  private: true,
  options: {
    command: option
      .string("The command to get help with")
      .optional()
      .autocomplete(async (ctx, text) =>
        suggestNames(ctx, listSubjects(ctx, await listUsableCommands(ctx)), parseQuery(ctx, text)),
      ),
  },
  before: (ctx) => (isInServer(ctx) ? loadSetupState(ctx) : undefined),
  async run(ctx, { command: text = "" }) {
    const routes = await listUsableCommands(ctx);
    const query = parseQuery(ctx, text);
    if (query === "") return buildOverview(ctx, buildTopics(ctx, routes), 0);

    const found = findSubject(ctx, listSubjects(ctx, routes, query), query);
    const name = plainLine(clip(text, 100));
    if (!found) {
      throw new UserError(
        "I couldn't find “{name}” among the commands you can use here. Run `/help` to see them all.",
        { name },
      );
    }
    const { title, content, help } = found.subject;
    return {
      content: found.isGuess ? ctx.t("I couldn't find “{name}”. Did you mean `{title}`?", { name, title }) : undefined,
      embeds: [Array.isArray(content) ? buildListEmbed(ctx, title, content, help) : buildCommandEmbed(ctx, content)],
    };
  },
});
