import type { CallerContext } from "edgewise";
import { isHiddenCommand, type Route } from "edgewise/commands";

/** A section of `/help`, in the reader's language. */
export interface Topic {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly routes: Route[];
}

/** Whether this server's admins created the command. Its text is then escaped instead of translated. */
export function isCustomCommand({ bot }: CallerContext, route: Route): boolean {
  return bot.commands.get(route.name)?.command !== route.command;
}

/** Returns a topic for the server's custom commands, followed by one for each feature. */
export function buildTopics(ctx: CallerContext, routes: readonly Route[]): Topic[] {
  const { t } = ctx;
  const visible = routes.filter((route) => !isHiddenCommand(route));
  const { custom = [], builtIn = [] } = Object.groupBy(visible, (route) =>
    isCustomCommand(ctx, route) ? "custom" : "builtIn",
  );
  const topics = [
    {
      id: "@server",
      title: t("Custom commands"),
      description: t("Commands created by this server's admins"),
      routes: custom,
    },
    ...[...Map.groupBy(builtIn, ({ feature }) => feature)].map(([feature, listed]) => ({
      id: feature.id,
      title: t.declared(feature.title),
      description: t.declared(feature.description),
      routes: listed,
    })),
  ];
  return topics.filter((topic) => topic.routes.length > 0);
}
