import { join, resolve } from "node:path";
import type { Bot } from "../../../src/framework/services/bot.ts";
import type { Variables } from "../dev-vars.ts";
import type { Sections } from "../settings/store.ts";
import { readTextFile } from "../text-file.ts";
import { TomlFile } from "../toml.ts";
import { convertAiConfig } from "./ai.ts";
import { findUnknownKeys, oldConfigSchema } from "./config-format.ts";
import { convertVariables, type Note, readOldEnv } from "./env.ts";
import { convertSettings, SOURCE_KEYS } from "./settings.ts";

/** The most text that one field of a settings form can hold. */
const MAX_PROMPT_LENGTH = 4000;

export interface ImportedConfig {
  readonly sections: Sections;
  readonly variables: Variables;
  /** Notes on everything that has no equivalent, or that the import changes. */
  readonly notes: readonly string[];
}

/** Reads the folder of a discord-bot-rs instance, and writes nothing. `ours` are Edgewise's current variables. */
export function readOldConfig(bot: Bot, directory: string, ours: Variables): ImportedConfig {
  const file = TomlFile.open(join(directory, "config.toml"));
  const config = file.check(oldConfigSchema, file.data);
  const notes = findUnknownKeys(oldConfigSchema, file.data).map((key) => `${key} has no equivalent in Edgewise.`);
  const note = (text: string): void => void notes.push(text);

  const imported = convertSettings(config, {
    note,
    readText: (name) => readPromptFile(resolve(directory, name), name, note),
  });
  for (const [id, values] of Object.entries(imported)) {
    const [issue] = bot.sections.get(id)?.section.schema.safeParse(values).error?.issues ?? [];
    const name = [id, ...(issue?.path.slice(0, 1) ?? [])].join(".");
    if (issue) throw file.createError((SOURCE_KEYS[name] ?? name).split("."), issue.message);
  }

  const env = readOldEnv(join(directory, ".env"), note);
  const keyNames = Object.values(config.ai?.providers ?? {}).map(({ api_key_env }) => api_key_env);
  const variables = convertVariables(env, { bot, ours, usedElsewhere: keyNames, note });
  const AI_CONFIG = convertAiConfig(file, config, { ...ours, ...env }, note);
  return { sections: imported, variables: AI_CONFIG ? { ...variables, AI_CONFIG } : variables, notes };
}

function readPromptFile(path: string, name: string, note: Note): string | undefined {
  const text = readTextFile(path, { hasComments: false })?.replaceAll("\ufeff", "");
  const trimmed = text?.replace(/[^\S\n]+$/gm, "").trim();
  if (!trimmed) return void note(`${name} is missing or empty.`);
  if (trimmed.length <= MAX_PROMPT_LENGTH) return trimmed;
  note(
    `${name} has ${trimmed.length} characters, so only the first ${MAX_PROMPT_LENGTH} were imported. You can ` +
      "edit the text with /config.",
  );
  return trimmed.slice(0, MAX_PROMPT_LENGTH).toWellFormed();
}
