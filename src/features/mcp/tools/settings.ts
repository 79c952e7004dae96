import { type APIComponentInLabel, ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import {
  type Feature,
  featureRoleWarnings,
  type GuildContext,
  getModalInput,
  isOffered,
  listFields,
  loadSetupState,
  parseChanges,
  type SettingsSection,
  UserError,
} from "../../../framework/index.ts";
import { serverTool, type Tool, type ToolResult } from "../tool.ts";

// These tools cover every settings section that a feature declares, and take the same input as its modal.

const section = z.string().trim().toLowerCase().describe("The section's id, from list_features");

function listFeatures(ctx: GuildContext): Feature[] {
  return ctx.bot.features.filter((feature) => isOffered(feature, ctx));
}

function describeState({ settings }: GuildContext, feature: Feature): string {
  const state = settings.stateOf(feature);
  return state === "not-set-up" ? "waiting for its settings" : state;
}

function requireById<Item extends { readonly id: string }>(items: readonly Item[], id: string): Item {
  const found = items.find((item) => item.id === id);
  if (found) return found;
  throw new UserError("There is no {id} to set, only {ids}.", { id, ids: { list: items.map((item) => item.id) } });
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
  return `${list}: ${ComponentType[input.type].replace("Select", "").toLowerCase()} ids`;
}

function describeSections(ctx: GuildContext, sections: readonly SettingsSection[]): ToolResult {
  const described = sections.map((one) => {
    const values = ctx.settings.get(one);
    const fields = listFields(one.schema).map((field) => {
      const { key, control } = field;
      const value = values[key] === undefined ? null : control.toEntry(values[key]);
      return {
        key,
        label: control.label,
        hint: control.hint,
        accepts: describeInput(getModalInput(ctx, field)),
        value,
      };
    });
    return { id: one.id, description: one.description, fields };
  });
  const lines = described.flatMap(({ id, description, fields }) => [
    `${id}: ${description}`,
    ...fields.map(({ key, value, label, hint, accepts }) =>
      [`  ${key} = ${JSON.stringify(value)}`, label, hint, `takes ${accepts}`].filter(Boolean).join(" | "),
    ),
  ]);
  return { text: lines.join("\n"), data: { sections: described } };
}

async function withRoleWarnings(
  ctx: GuildContext,
  feature: Feature | undefined,
  answer: ToolResult,
): Promise<ToolResult> {
  const warnings = feature ? await featureRoleWarnings(ctx, [feature]) : [];
  return { text: [answer.text, ...warnings].join("\n"), data: { ...answer.data, warnings } };
}

export const settingsTools: Tool[] = [
  serverTool({
    name: "list_features",
    description: "List the bot's features: whether each is on in this server, and its settings sections",
    effect: "reads",
    input: {},
    async run(ctx) {
      await loadSetupState(ctx);
      const features = listFeatures(ctx).map((feature) => ({
        id: feature.id,
        description: feature.description,
        enabled: ctx.settings.isSwitchedOn(feature),
        state: describeState(ctx, feature),
        sections: (feature.settings ?? []).map(({ id }) => id),
      }));
      const lines = features.map(
        ({ id, state, description, sections }) =>
          `${id} | ${state} | ${description} | sections: ${sections.join(", ") || "none"}`,
      );
      return { text: lines.join("\n"), data: { features } };
    },
  }),

  serverTool({
    name: "set_feature",
    description: "Turn one of the bot's features on or off in this server",
    effect: "destroys",
    input: {
      feature: z.string().trim().toLowerCase().describe("The feature's id, from list_features"),
      enabled: z.boolean().describe("Whether it is on"),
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
    description: "Show the bot's settings in this server, with what each field takes. Without a section, all of them",
    effect: "reads",
    input: { section: section.optional() },
    run: (ctx, { section }) =>
      describeSections(ctx, section ? [requireById(listSections(ctx), section)] : listSections(ctx)),
  }),

  serverTool({
    name: "update_settings",
    description: "Change some fields of a settings section, with the checks of /config. The others stay as they are",
    effect: "destroys",
    input: {
      section,
      values: z
        .record(
          z.string(),
          z.union([z.string(), z.number().transform(String), z.boolean(), z.array(z.string()), z.null()]),
        )
        .describe("By key, as get_settings says that each field takes. null puts one back to its default"),
    },
    run: (ctx, { section, values }) =>
      ctx.lock("mcp/settings", async () => {
        const chosen = requireById(listSections(ctx), section);
        const seen = ctx.settings.get(chosen);
        const changed = await parseChanges(ctx, chosen.schema, seen, values);
        await ctx.settings.save(chosen, changed, ctx.config.DISCORD_APPLICATION_ID, { seen, t: ctx.t });
        return withRoleWarnings(ctx, ctx.bot.sections.get(chosen.id)?.feature, await describeSections(ctx, [chosen]));
      }),
  }),
];
