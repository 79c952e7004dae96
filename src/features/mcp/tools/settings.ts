import { type APIComponentInLabel, ComponentType } from "discord-api-types/v10";
import { type Feature, type GuildContext, type SettingsSection, UserError } from "edgewise";
import { featureRoleWarnings } from "edgewise/members";
import { getModalInput, isOffered, listFields, loadSetupState, parseChanges } from "edgewise/settings";
import * as z from "zod";
import { extendResult, resultFormat, type ToolResult } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";

// These tools cover every settings section that a feature declares, and take the same input as its modal.

const section = z.string().trim().toLowerCase().describe("The ID of the settings section, from list_features");

function listFeatures(ctx: GuildContext): Feature[] {
  return ctx.bot.features.filter((feature) => isOffered(feature, ctx));
}

function describeState({ settings }: GuildContext, feature: Feature): string {
  const state = settings.stateOf(feature);
  return state === "not-set-up" ? "not set up" : state;
}

function requireById<Item extends { readonly id: string }>(items: readonly Item[], id: string): Item {
  const found = items.find((item) => item.id === id);
  if (found) return found;
  throw new UserError("{id} isn't available here. The available IDs are {ids}.", {
    id,
    ids: { list: items.map((item) => item.id) },
  });
}

function listSections(ctx: GuildContext): SettingsSection[] {
  return listFeatures(ctx).flatMap(({ settings = [] }) => settings);
}

function describeInput(input: APIComponentInLabel): string {
  if (input.type === ComponentType.Checkbox) return "true or false";
  if (input.type === ComponentType.TextInput) {
    return input.placeholder ? `text, such as ${JSON.stringify(input.placeholder)}` : "text";
  }
  const list = `a list of up to ${("max_values" in input && input.max_values) || 1}`;
  if ("options" in input) return `${list} of: ${input.options.map(({ value }) => value).join(", ")}`;
  return `${list}: ${ComponentType[input.type].replace("Select", "").toLowerCase()} IDs`;
}

function describeSections(ctx: GuildContext, sections: readonly SettingsSection[]): ToolResult {
  const described = sections.map((one) => {
    const values = ctx.settings.get(one);
    const fields = listFields(one.schema).map((field) => {
      const { key, control } = field;
      const value = values[key] === undefined ? null : control.toEntry(values[key]);
      const accepts = describeInput(getModalInput(ctx, field));
      return { key, label: control.label, hint: control.hint, accepts, value };
    });
    return { id: one.id, description: one.description, fields };
  });
  const lines = described.flatMap(({ id, description, fields }) => [
    `${id}: ${description}`,
    ...fields.map(({ key, value, label, hint, accepts }) =>
      [`  ${key} = ${JSON.stringify(value)}`, label, hint, `accepts ${accepts}`].filter(Boolean).join(" | "),
    ),
  ]);
  return { text: lines.join("\n"), data: { sections: described } };
}

async function withRoleWarnings(
  ctx: GuildContext,
  feature: Feature | undefined,
  result: ToolResult,
): Promise<ToolResult> {
  const warnings = feature ? await featureRoleWarnings(ctx, [feature]) : [];
  return extendResult(result, warnings, { warnings });
}

export const settingsTools: Tool[] = [
  serverTool({
    name: "list_features",
    description: "List the bot's features, with their status in this server and their settings sections",
    effect: "reads",
    input: {},
    async run(ctx) {
      await loadSetupState(ctx);
      const results = resultFormat(
        "feature",
        (feature: Feature) => ({
          id: feature.id,
          description: feature.description,
          enabled: ctx.settings.isSwitchedOn(feature),
          state: describeState(ctx, feature),
          sections: (feature.settings ?? []).map(({ id }) => id),
        }),
        ({ id, state, description, sections }) => [
          id,
          state,
          description,
          `sections: ${sections.join(", ") || "none"}`,
        ],
      );
      return results.list(listFeatures(ctx));
    },
  }),

  serverTool({
    name: "set_feature",
    description: "Turn one of the bot's features on or off in this server",
    effect: "destroys",
    input: {
      feature: z.string().trim().toLowerCase().describe("The ID of the feature, from list_features"),
      enabled: z.boolean().describe("Whether to turn the feature on"),
    },
    async run(ctx, { feature, enabled }) {
      const switchable = listFeatures(ctx).filter(({ alwaysOn }) => !alwaysOn);
      const chosen = requireById(switchable, feature);
      await ctx.settings.switchFeatures({ [chosen.id]: enabled }, ctx.config.DISCORD_APPLICATION_ID);
      return withRoleWarnings(ctx, chosen, {
        text: `${feature} is now ${describeState(ctx, chosen)}`,
        data: { feature, enabled },
      });
    },
  }),

  serverTool({
    name: "get_settings",
    description: "Get this server's bot settings and the values each field accepts. Omit section to get them all",
    effect: "reads",
    input: { section: section.optional() },
    run: (ctx, { section }) =>
      describeSections(ctx, section ? [requireById(listSections(ctx), section)] : listSections(ctx)),
  }),

  serverTool({
    name: "update_settings",
    description: "Update a settings section, with the same validation as /config. Omitted fields stay unchanged",
    effect: "destroys",
    input: {
      section,
      values: z
        .record(
          z.string(),
          z.union([z.string(), z.number().transform(String), z.boolean(), z.array(z.string()), z.null()]),
        )
        .describe("The new values by key, in the formats that get_settings lists. null resets a field to its default"),
    },
    run: (ctx, { section, values }) =>
      ctx.lock("mcp/settings", async () => {
        const chosen = requireById(listSections(ctx), section);
        const seen = ctx.settings.get(chosen);
        const changed = await parseChanges(ctx, chosen.schema, seen, values);
        await ctx.settings.save(chosen, changed, ctx.config.DISCORD_APPLICATION_ID, { seen, t: ctx.t });
        return withRoleWarnings(ctx, ctx.bot.sections.get(chosen.id)?.feature, describeSections(ctx, [chosen]));
      }),
  }),
];
