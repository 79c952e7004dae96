import { configSchema, keyVariables, providerSchema } from "../../../src/features/ai/config.ts";
import { aliases, builtInProviders, defaultRoutings } from "../../../src/features/ai/vendors.ts";
import type { Variables } from "../dev-vars.ts";
import type { TomlFile } from "../toml.ts";
import type { OldConfig } from "./config-format.ts";
import { type Note, noteIfLocal } from "./env.ts";

type OldAi = NonNullable<OldConfig["ai"]>;
type Entry = Record<string, unknown>;

/** Builds `AI_CONFIG`, spelling out the old bot's defaults where ours differ. `env` contains the API keys. */
export function convertAiConfig(
  file: TomlFile,
  { ai, search }: OldConfig,
  env: Variables,
  note: Note,
): string | undefined {
  if (!ai && !search) return undefined;
  const providers = convertProviders(file, ai?.providers ?? {}, env, note);
  const canonical = (name: string): string =>
    Object.hasOwn(ai?.providers ?? {}, name)
      ? name
      : (Object.keys(aliases).find((key) => aliases[key]?.includes(name)) ?? name);
  const isKnown = (name: string): boolean => Object.hasOwn({ ...builtInProviders, ...ai?.providers }, canonical(name));
  const hasKey = (name: string): boolean =>
    !!env[(ai?.providers[canonical(name)] ?? builtInProviders[canonical(name)])?.api_key_env ?? ""];

  // Always set the routing, because by default Edgewise would prefer the operator's own providers over DeepSeek.
  const routes = Object.entries(ai?.routing ?? defaultRoutings.find(({ chat }) => hasKey(chat)) ?? {});
  for (const [role, name = ""] of routes) {
    if (!isKnown(name)) throw file.createError(["ai", "routing", role], "isn't the name of a provider");
  }
  const routing = Object.fromEntries(routes.filter(([, name = ""]) => hasKey(name)));
  if (!routing.chat) return void note("Skipped [ai] and [search] because the chat provider has no API key.");

  const fallback = ai && { ...ai.fallback, on_censored: ai.fallback.on_censored.filter(hasKey) };
  const skipped = new Set([...routes.map(([, name = ""]) => name), ...(ai?.fallback.on_censored ?? [])]);
  for (const name of skipped)
    if (!hasKey(name)) note(`The AI won't use ${name}, because that provider is unknown or has no API key.`);
  if (search?.searxng_url) noteIfLocal("search.searxng_url", search.searxng_url, note);
  file.check(configSchema, { routing, fallback }, ["ai"]);
  file.check(configSchema, { search });
  // Escape apostrophes, so that the JSON can be written in single quotes in .dev.vars.
  return JSON.stringify({ version: 1, providers, routing, fallback, search }).replaceAll("'", "\\u0027");
}

function convertProviders(file: TomlFile, old: OldAi["providers"], env: Variables, note: Note): Record<string, Entry> {
  const providers: Record<string, Entry> = {};
  for (const [name, provider] of Object.entries(old)) {
    const variable = provider.api_key_env;
    const isOurs = keyVariables.some((known) => known === variable);
    if (!isOurs && !env[variable]) {
      note(`Skipped ai.providers.${name} because ${variable} isn't set.`);
      continue;
    }
    providers[name] = isOurs ? provider : { ...provider, api_key_env: null, api_key: env[variable] };
    file.check(providerSchema, providers[name], ["ai", "providers", name]);
    noteIfLocal(`ai.providers.${name}.url`, provider.url, note);
  }
  return providers;
}
