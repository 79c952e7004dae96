import { ApplicationCommandType, PermissionFlagsBits } from "discord-api-types/v10";
import type { Feature, Permission } from "edgewise";
import { permissionLabel } from "edgewise/members";
import { listFields } from "edgewise/settings";
import { type Block, blocks } from "../../src/features/rules/index.ts";
import type { Command, CommandGroup } from "../../src/framework/commands/command.ts";
import { sortOptions } from "../../src/framework/commands/registration.ts";
import { qualifyName } from "../../src/framework/commands/route.ts";
import type { FormSchema } from "../../src/framework/forms/control.ts";
import { translator } from "../../src/framework/text/translate.ts";
import type { Source } from "./source.ts";

/** Discord's limits. A feature's title and description are also an option of a menu. */
const limit = { description: 100, choice: 100, formTitle: 45, fieldLabel: 45, hint: 100, button: 80 };

type Text = readonly [text: string | undefined, limit?: number];

/** A command, group or subcommand. */
export interface Named {
  /** Qualified, as `stock buy` or `user:Moderation history`. */
  readonly name: string;
  readonly options: readonly string[];
}

export function listCommandNames(features: readonly Feature[]): Named[] {
  const walk = (node: Command | CommandGroup, parents: readonly string[]): Named[] => {
    const path = [...parents, node.name];
    if ("commands" in node) {
      return [{ name: path.join(" "), options: [] }, ...node.commands.flatMap((child) => walk(child, path))];
    }
    const options = node.type === ApplicationCommandType.ChatInput ? Object.keys(node.options) : [];
    return [{ name: qualifyName(node.type, path), options }];
  };
  return features.flatMap(({ commands = [] }) => commands.flatMap((node) => walk(node, [])));
}

/** The English in Edgewise's declarations, which the framework passes to `t` when it shows them. */
export function extractFromDeclarations(features: readonly Feature[]): Source[] {
  const permissions = (Object.keys(PermissionFlagsBits) as Permission[]).map((one): Text => [permissionLabel(one)]);
  const parts: [string, Text[]][] = [
    ["permissions", permissions],
    ["framework", [["Confirm", limit.button], ["user"], ["channel"], ["server"]]],
    ...features.map((feature): [string, Text[]] => [feature.id, listFeatureTexts(feature)]),
    ["rules", listBlockTexts(blocks)],
  ];
  return toSources(parts);
}

/** The English that one feature declares. */
export function extractFromManifest(feature: Feature): Source[] {
  return toSources([[feature.id, listFeatureTexts(feature)]]);
}

function toSources(parts: readonly [string, Text[]][]): Source[] {
  const ownNames = Object.values(translator().listLanguages());
  return parts.flatMap(([part, texts]) =>
    texts.flatMap(([text, most]) => (text && !ownNames.includes(text) ? { text, limit: most, part } : [])),
  );
}

function listFeatureTexts(feature: Feature): Text[] {
  const { commands = [], settings = [], components = [], memberData } = feature;
  return [
    [feature.title, limit.choice],
    [feature.description, limit.description],
    ...(feature.optionalPermissions ?? []).map(({ purpose }): Text => [purpose]),
    ...commands.flatMap(listCommandTexts),
    ...settings.flatMap(({ title, description, schema }): Text[] => [...listFormTexts(title, schema), [description]]),
    ...components.flatMap(listComponentTexts),
    ...Object.values(memberData?.records ?? {}).map(({ kept }): Text => [kept]),
    ...listBlockTexts(feature.ruleBlocks ?? []),
  ];
}

function listBlockTexts(declared: readonly Block[]): Text[] {
  return declared.flatMap((block) => [block, ...block.inputs]).map(({ label }): Text => [label]);
}

function listCommandTexts(node: Command | CommandGroup): Text[] {
  const own: Text[] = [[node.description, limit.description], [node.help]];
  if ("commands" in node) return [...own, ...node.commands.flatMap(listCommandTexts)];
  if (node.type !== ApplicationCommandType.ChatInput) return own;
  const options = sortOptions(node).flatMap((option): Text[] => [
    [option.description, limit.description],
    ...(("choices" in option && option.choices) || []).map(({ name }): Text => [name, limit.choice]),
  ]);
  const alternatives = Object.values(node.options).flatMap(({ spec }) => spec.alternatives ?? []);
  return [...own, ...options, ...alternatives.map(({ registration }): Text => [registration.description])];
}

/** Forms and confirmations expose their declarations, which hold their texts. */
function listComponentTexts(component: object): Text[] {
  const { layout, label }: { layout?: { title: string; fields: FormSchema }; label?: string } = component;
  return typeof layout === "object" ? listFormTexts(layout.title, layout.fields) : [[label, limit.button]];
}

function listFormTexts(title: string, schema: FormSchema): Text[] {
  const fields = listFields(schema).flatMap(({ key, control }): Text[] => {
    const input = control.input({ custom_id: key, required: false, entry: undefined, t: translator() });
    return [
      [control.label, limit.fieldLabel],
      [control.hint, limit.hint],
      ["placeholder" in input ? input.placeholder : undefined, limit.hint],
      ...("options" in input ? input.options : []).map(({ label }): Text => [label, limit.choice]),
    ];
  });
  return [[title, limit.formTitle], ...fields];
}
