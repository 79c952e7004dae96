import type { Feature, SettingsSection } from "edgewise";
import {
  buildRegistrations,
  formatOptionLines,
  formatPrefixAliases,
  formatPrefixUsage,
  formatRequirements,
  formatUsage,
  isHiddenCommand,
  type Route,
} from "edgewise/commands";
import { permissionLabel } from "edgewise/members";
import { listFields } from "edgewise/settings";
import { bot } from "../../src/bot.ts";
import { features } from "../../src/features/index.ts";
import type { Tool } from "../../src/features/mcp/tool.ts";
import { toolsByCategory } from "../../src/features/mcp/tools/index.ts";
import { type Block, blockKinds, blocks, templateVariables } from "../../src/features/rules/index.ts";
import { buildRoutes } from "../../src/framework/commands/route.ts";
import { defaultLocale, translator } from "../../src/framework/text/translate.ts";
import type { Variable } from "../../src/platform/variables.ts";
import { formatApiReference, formatApiSnapshot } from "./api.ts";
import { code, page, table } from "./markdown.ts";

const toolEffects: Record<Tool["effect"], [label: string, meaning: string]> = {
  reads: ["Read-only", "Changes nothing. Only these tools are available in read-only mode"],
  reveals: ["Sensitive", "Changes nothing, but returns credentials that can be used to make changes"],
  adds: ["Write", "Creates something, or makes a change that's easy to undo"],
  destroys: ["Destructive", "Deletes or overwrites something, or takes action against a member"],
};

const t = translator(defaultLocale);

/** Builds every file that is generated from the declarations, keyed by its path in the repository. */
export function generateFiles(): Record<string, string> {
  return {
    "commands.lock.json": `${JSON.stringify(buildRegistrations(features), null, 2)}\n`,
    "api.lock.txt": formatApiSnapshot(),
    "docs/reference/api.md": formatApiReference(),
    "docs/reference/commands.md": page(
      "Commands",
      "This page lists every command, grouped by feature. `<name>` is required and `[name]` is optional. Don't " +
        "type the brackets.\n\nEvery slash command also works as a [prefix command](../admins/prefix-commands.md), " +
        "such as `!stock buy AAPL 5`. In a prefix command, `[name:value]` must be given by name, and 📎 marks a " +
        "file to attach. Aliases work only in prefix commands, and can be combined, as in `!st b AAPL 5`.",
      ...features.flatMap(formatCommands),
    ),
    "docs/reference/mcp-tools.md": page(
      "MCP tools",
      "These are the tools that an AI assistant can call through the bot's MCP server. `?` marks an optional " +
        "parameter. Every tool also accepts an optional `guild_id`, and an optional `instance` when it's called " +
        "through a gateway.",
      table(["Effect", "Meaning"], Object.values(toolEffects)),
      ...Object.entries(toolsByCategory).flatMap(([category, tools]) => [
        `## ${category}`,
        table(["Tool", "Description", "Parameters", "Effect"], tools.map(buildToolRow)),
      ]),
    ),
    "docs/reference/settings.md": page(
      "Settings",
      "Anyone with the Manage Server permission can change these settings with `/config` or `/setup`, or in the " +
        "dashboard. Changes take effect immediately.",
      ...features.flatMap((feature) => feature.settings ?? []).flatMap(formatSection),
    ),
    "docs/reference/rule-blocks.md": page(
      "Rule blocks",
      "These are the building blocks of [automation rules](../admins/rules.md). `?` marks an optional field.",
      ...Object.entries(blockKinds).flatMap(([kind, { title }]) => [
        `## ${title}`,
        table(
          ["Block", "Description", "Fields", "Notes"],
          blocks.filter((block) => block.kind === kind).map(buildBlockRow),
        ),
      ]),
      "## Placeholders",
      table(
        ["Placeholder", "Also written as", "Description", "Available with"],
        [...templateVariables.values()].map(buildPlaceholderRow),
      ),
    ),
    "docs/reference/variables.md": page(
      "Variables",
      "Whoever hosts the bot sets these variables in `.dev.vars`, and `edgewise deploy` uploads them to the " +
        "Worker. An empty variable counts as unset. If any are missing or invalid, `GET /health` lists them.",
      table(["Name", "Default", "Description"], Object.entries(bot.variables).map(buildVariableRow)),
    ),
  };
}

function formatCommands(feature: Feature): string[] {
  const routes = buildRoutes(feature).filter((route) => !isHiddenCommand(route));
  if (routes.length === 0) return [];
  const rows = routes.map((route) => [
    formatUsageLines(route).join("<br>"),
    [route.command.description, ...(route.command.help?.split(/\n+/) ?? []), ...formatOptionLines(t, route)].join(
      "<br>",
    ),
    formatRequirements(t, route).join("<br>"),
  ]);
  const summary = `${feature.description}.${feature.homeOnly ? " Available only in the home server." : ""}`;
  return [`## ${feature.title}`, summary, table(["Command", "Description", "Requirements"], rows)];
}

function formatUsageLines(route: Route): string[] {
  const lines = [code(formatUsage(t, route))];
  if (route.command.prefix?.rest !== undefined) lines.push(`Prefix form: ${code(formatPrefixUsage(route) ?? "")}`);
  const aliases = formatPrefixAliases(route);
  if (aliases.length > 0) lines.push(`Aliases: ${aliases.map(code).join(", ")}`);
  return lines;
}

function formatSection({ id, title, description, schema }: SettingsSection): string[] {
  const rows = listFields(schema).map(({ key, control, defaultValue }) => [
    control.label,
    code(`${id}.${key}`),
    (defaultValue !== undefined && control.show(defaultValue, t)) || "none",
    control.hint ?? "",
  ]);
  return [`## ${title}`, `${description}.`, table(["Setting", "Key", "Default", "Notes"], rows)];
}

function buildToolRow({ name, description, input, effect }: Tool): string[] {
  const parameters = Object.entries(input).map(([key, { _zod }]) => code(_zod.optin ? `${key}?` : key));
  return [code(name), description, parameters.join(", "), toolEffects[effect][0]];
}

function buildBlockRow({ type, label, description, inputs, triggers, permissions, homeOnly }: Block): string[] {
  const fields = inputs.map(({ key, required, choices, many, kind }) => {
    const form = choices ? Object.keys(choices).join(", ") : (many || kind === "lines") && "a list";
    return code(required ? key : `${key}?`) + (form ? ` (${form})` : "");
  });
  const notes = [
    triggers && `Works with ${triggers.map(code).join(", ")}`,
    permissions && `Requires ${permissions.map(permissionLabel).join(", ")}`,
    homeOnly && "Home server only",
  ];
  return [`${label}<br>${code(type)}`, description, fields.join("<br>"), notes.filter(Boolean).join("<br>")];
}

interface Placeholder {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly meaning: string;
}

function buildPlaceholderRow({ name, aliases = [], meaning }: Placeholder): string[] {
  const suppliers = blocks.filter((block) => block.supplies?.({ prompt: "Any" }).includes(name));
  const isAlwaysThere = blocks.every((block) => block.kind !== "trigger" || suppliers.includes(block));
  return [
    code(`{${name}}`),
    aliases.map((alias) => code(`{${alias}}`)).join(", "),
    meaning,
    isAlwaysThere ? "Every trigger" : suppliers.map(({ type }) => code(type)).join(", "),
  ];
}

function buildVariableRow([name, { schema, description }]: [string, Variable]): string[] {
  const unset = schema.safeParse(undefined);
  const fallback = unset.data === undefined ? "none" : code(String(unset.data));
  return [code(name), unset.success ? fallback : "**required**", description];
}
