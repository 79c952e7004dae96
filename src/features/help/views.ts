import type { APIEmbed } from "discord-api-types/v10";
import { type CallerContext, colors, isInServer, plainLine } from "edgewise";
import {
  formatOptionLines,
  formatPrefixAliases,
  formatPrefixUsage,
  formatRequirements,
  formatUsage,
  type Route,
} from "edgewise/commands";
import { getPrefix } from "../prefix-commands/index.ts";
import { isCustomCommand, type Topic } from "./topics.ts";

export function buildOverviewEmbed(ctx: CallerContext, topics: readonly Topic[], tip?: string): APIEmbed {
  const { t } = ctx;
  const intro = isInServer(ctx)
    ? t("Use `/help <command>` to get details on any command.")
    : t("Most of my commands only work in a server. Run `/help` there to see them.");
  return {
    title: t("Available commands"),
    description: [intro, tip].filter(Boolean).join(" "),
    fields: topics.map(({ title, description, routes }) => ({
      name: title,
      value: `${description}\n${routes.map((route) => `\`${t.command(route.name)}\``).join(" ")}`,
    })),
    color: colors.neutral,
  };
}

export function buildListEmbed(ctx: CallerContext, title: string, routes: readonly Route[], help?: string): APIEmbed {
  const lines = routes.map((route) => `\`${formatUsage(ctx.t, route)}\`\n${formatDescription(ctx, route)}`);
  return { title, description: [...translateHelp(ctx, help), ...lines].join("\n\n"), color: colors.neutral };
}

export function buildCommandEmbed(ctx: CallerContext, route: Route): APIEmbed {
  const { t } = ctx;
  const summary = `${formatDescription(ctx, route)}\n\`${formatUsage(t, route)}\``;
  const embed = {
    title: t.command(route.name),
    description: [summary, ...translateHelp(ctx, route.command.help)].join("\n\n"),
    color: colors.neutral,
  };
  if (isCustomCommand(ctx, route)) return embed;
  const prefix = isInServer(ctx) ? getPrefix(ctx) : undefined;
  const prefixUsage = prefix && formatPrefixUsage(route);
  const aliases = prefix ? formatPrefixAliases(route).map((alias) => `\`${prefix}${alias}\``) : [];
  const sections = [
    { name: t("Options"), value: formatOptionLines(t, route).join("\n") },
    { name: t("As a prefix command"), value: prefixUsage ? `\`${prefix}${prefixUsage}\`` : "" },
    { name: t("Aliases"), value: aliases.join(", ") },
    { name: t("Requirements"), value: formatRequirements(t, route).join("\n") },
  ];
  return { ...embed, fields: sections.filter(({ value }) => value !== "") };
}

function formatDescription(ctx: CallerContext, route: Route): string {
  return isCustomCommand(ctx, route) ? plainLine(route.command.description) : ctx.t.declared(route.command.description);
}

function translateHelp({ t }: CallerContext, help: string | undefined): string[] {
  return help ? [t.declared(help)] : [];
}
