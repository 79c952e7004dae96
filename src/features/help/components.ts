import {
  buildMenuPage,
  button,
  type CallerContext,
  findMenuPage,
  isInServer,
  listUsableCommands,
  type Message,
  pageState,
  row,
  select,
  update,
} from "../../framework/index.ts";
import { type Topic, topicsOf } from "./topics.ts";
import { listEmbed, overviewEmbed } from "./views.ts";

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

export function overview(ctx: CallerContext, topics: readonly Topic[], page: number): Message {
  if (!isInServer(ctx)) return { embeds: [overviewEmbed(ctx, topics)] };
  const { shown, rows } = buildMenuPage(ctx, topics, page, turnHelp);
  const options = shown.map(({ id, title }) => ({ value: id, label: title }));
  return {
    embeds: [overviewEmbed(ctx, shown)],
    components: [row(helpMenu.view(ctx, {}, { placeholder: ctx.t("More about…"), options })), ...rows],
  };
}
