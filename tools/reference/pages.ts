import { bot } from "../../src/bot.ts";
import { features } from "../../src/features/index.ts";
import type { Tool } from "../../src/features/mcp/tool.ts";
import { toolsByCategory } from "../../src/features/mcp/tools/index.ts";
import { type Block, blockKinds, blocks, templateVariables as ruleVariables } from "../../src/features/rules/index.ts";
import { buildRoutes } from "../../src/framework/commands/route.ts";
import {
  buildRegistrations,
  type Feature,
  formatOptionLines,
  formatPrefixUsage,
  formatRequirements,
  formatUsage,
  listFields,
  permissionLabel,
  type Route,
  type SettingsSection,
} from "../../src/framework/index.ts";
import { defaultLocale, translator } from "../../src/framework/text/translate.ts";
import type { Variable } from "../../src/platform/variables.ts";
import { code, page, table } from "./markdown.ts";

const t = translator(defaultLocale);

/** Builds every file that is generated from the declarations, keyed by its path in the repository. */
export function generateFiles(): Record<string, string> {
  return {
    "commands.lock.json": `${JSON.stringify(buildRegistrations(features), null, 2)}\n`,
    "docs/reference/commands.md": page(
      "Commands",
      "`?` marks an optional argument. Each slash command can be [typed](../admins/prefix-commands.md) too; `…` is the rest of the line.",
      ...features.flatMap(formatCommands),
    ),
    "docs/reference/mcp-tools.md": page(
      "MCP tools",
      "`?` marks an optional parameter. Every tool also takes `guild_id?`, and behind a gateway `instance?`.",
      ...Object.entries(toolsByCategory).flatMap(([category, tools]) => [
        `## ${category}`,
        table(["Tool", "What it does", "Parameters", "Effect"], tools.map(buildToolRow)),
      ]),
    ),
    "docs/reference/settings.md": page(
      "Settings",
      "Anyone with Manage Server changes these with `/config` or `/setup`. A change takes effect at once.",
      ...features.flatMap((feature) => feature.settings ?? []).flatMap(formatSection),
    ),
    "docs/reference/rule-blocks.md": page(
      "Rule blocks",
      "What a [rule](../admins/rules.md) is made of. `?` marks an optional field.",
      ...Object.entries(blockKinds).flatMap(([kind, { title }]) => [
        `## ${title}`,
        table(
          ["Block", "What it does", "Fields", "Notes"],
          blocks.filter((block) => block.kind === kind).map(buildBlockRow),
        ),
      ]),
      "## Variables",
      table(["Variable", "Meaning", "Supplied by"], [...ruleVariables].map(buildRuleVariableRow)),
    ),
    "docs/reference/variables.md": page(
      "Variables",
      "The operator sets these on the Worker. An empty one counts as unset. `GET /health` names any that is wrong.",
      table(["Name", "Default", "Meaning"], Object.entries(bot.variables).map(buildVariableRow)),
    ),
  };
}

function formatCommands(feature: Feature): string[] {
  const routes = buildRoutes(feature);
  if (routes.length === 0) return [];
  const rows = routes.map((route) => [
    code(formatUsage(t, route)) + (hasPrefixHints(route) ? `<br>Typed: ${code(formatPrefixUsage(route) ?? "")}` : ""),
    [route.command.description, ...formatOptionLines(t, route)].join("<br>"),
    formatRequirements(t, route).join("<br>"),
  ]);
  const summary = `${feature.description}.${feature.homeOnly ? " In the home server only." : ""}`;
  return [`## ${feature.title}`, summary, table(["Command", "What it does", "Rules"], rows)];
}

function hasPrefixHints({ command, groups }: Route): boolean {
  return [...groups, command].some(({ typed }) => typed?.aliases) || command.typed?.rest !== undefined;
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
  return [code(name), description, parameters.join(", "), effect];
}

function buildBlockRow({ type, label, description, inputs, triggers, permissions, homeOnly }: Block): string[] {
  const fields = inputs.map(({ key, required, choices, many, kind }) => {
    const form = choices ? Object.keys(choices).join(", ") : (many || kind === "lines") && "a list";
    return code(required ? key : `${key}?`) + (form ? ` (${form})` : "");
  });
  const notes = [
    triggers && `After ${triggers.map(code).join(", ")}`,
    permissions && `Needs ${permissions.map(permissionLabel).join(", ")}`,
    homeOnly && "Home server only",
  ];
  return [`${label}<br>${code(type)}`, description, fields.join("<br>"), notes.filter(Boolean).join("<br>")];
}

function buildRuleVariableRow([name, { meaning }]: [string, { meaning: string }]): string[] {
  const suppliers = blocks.filter((block) => block.supplies?.({ prompt: "Any" }).includes(name));
  const isAlwaysThere = blocks.every((block) => block.kind !== "trigger" || suppliers.includes(block));
  return [
    code(`{${name}}`),
    meaning,
    isAlwaysThere ? "Every trigger" : suppliers.map(({ type }) => code(type)).join(", "),
  ];
}

function buildVariableRow([name, { schema, description }]: [string, Variable]): string[] {
  const unset = schema.safeParse(undefined);
  const fallback = unset.data === undefined ? "none" : code(String(unset.data));
  return [code(name), unset.success ? fallback : "**required**", description];
}
