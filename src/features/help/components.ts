import { button, type CallerContext, isInServer, type Message, row, select, update } from "edgewise";
import { getStaffCommandName, listUsableCommands } from "edgewise/commands";
import { hasStaffRole } from "edgewise/members";
import { buildMenuPage, findMenuPage, pageState } from "edgewise/messages";
import { buildTopics, type Topic } from "./topics.ts";
import { buildListEmbed, buildOverviewEmbed } from "./views.ts";

export const helpMenu = select.string({
  name: "help.feature",
  async run(ctx, [chosen]) {
    const topics = buildTopics(ctx, await listUsableCommands(ctx));
    const index = topics.findIndex(({ id }) => id === chosen);
    const page = await buildOverview(ctx, topics, findMenuPage(index));
    const topic = topics[index];
    return update(topic ? { ...page, embeds: [buildListEmbed(ctx, topic.title, topic.routes)] } : page);
  },
});

export const helpPageButton = button({
  name: "help.page",
  state: pageState,
  run: async (ctx, { page }) => update(await buildOverview(ctx, buildTopics(ctx, await listUsableCommands(ctx)), page)),
});

export async function buildOverview(ctx: CallerContext, topics: readonly Topic[], page: number): Promise<Message> {
  if (!isInServer(ctx)) return { embeds: [buildOverviewEmbed(ctx, topics)] };
  const { shown, rows } = buildMenuPage(ctx, topics, page, helpPageButton);
  const options = shown.map(({ id, title }) => ({ value: id, label: title }));
  const name = hasStaffRole(ctx, ctx.user) && (await getStaffCommandName(ctx));
  const staffTip =
    name &&
    ctx.t("If Discord doesn't show you one of the moderation commands, you'll find it under `/{name}`.", { name });
  return {
    embeds: [buildOverviewEmbed(ctx, shown, staffTip || undefined)],
    components: [
      row(helpMenu.view(ctx, {}, { placeholder: ctx.t("Choose a feature to learn more…"), options })),
      ...rows,
    ],
  };
}
