import { type Config, clip, plainLine, UserError } from "edgewise";
import type * as z from "zod";
import { type AiConfig, configSchema, keyVariables, type Provider, providerSchema } from "./config.ts";
import { aiVariables } from "./variables.ts";
import { aliases, builtInProviders, defaultRoutings } from "./vendors.ts";

type Variables = ReturnType<typeof aiVariables.read>;

/** The operator's configuration, with provider names resolved. It includes only providers whose key is set. */
export interface Setup extends Pick<AiConfig, "fallback" | "max_daily_tokens"> {
  readonly search: AiConfig["search"] & { readonly brave?: { readonly key: string; readonly base: string } };
  readonly chat: Provider;
  readonly fast: Provider;
  readonly vision: Provider | undefined;
  readonly reasoner: Provider | undefined;
  readonly onError: readonly Provider[];
  readonly onCensored: readonly Provider[];
}

export function isConfigured(botConfig: Config): boolean {
  const variables = aiVariables.read(botConfig);
  return variables.AI_CONFIG !== undefined || keyVariables.some((name) => variables[name] !== undefined);
}

/** Throws a `UserError` that names the mistake. `AI_CONFIG` is parsed only here, so a mistake breaks nothing else. */
export function parseSetup(botConfig: Config): Setup {
  const variables = aiVariables.read(botConfig);
  const config = parseSection(configSchema, parseJson(variables.AI_CONFIG ?? "{}"));
  const providers = resolveProviders(config, variables);
  const find = (path: string, name: string): Provider | undefined => {
    const known = providers.has(name) ? name : Object.keys(aliases).find((key) => aliases[key]?.includes(name));
    if (known === undefined) throw configError(`${path}: unknown provider`);
    return providers.get(known);
  };

  const own = Object.keys(config.providers).filter((name) => !Object.hasOwn(builtInProviders, name));
  const candidates: NonNullable<AiConfig["routing"]>[] = [
    ...own.filter((name) => !providers.get(name)?.is_reasoner).map((chat) => ({ chat })),
    ...defaultRoutings,
  ].filter(({ chat }) => providers.get(chat));
  const routing = config.routing ?? candidates[0];
  const role = (key: keyof NonNullable<typeof routing>): Provider | undefined =>
    routing?.[key] === undefined ? undefined : find(`routing.${key}`, routing[key]);
  const chat = role("chat");
  if (!chat) throw configError("routing.chat: must be a provider whose API key is set");

  const list = (key: string, names: readonly string[]): Provider[] =>
    names.flatMap((name, index) => find(`fallback.${key}.${index}`, name) ?? []);
  const { on_censored = candidates.map((candidate) => candidate.chat), on_error } = config.fallback;
  const onCensored = list("on_censored", on_censored);
  const { SEARXNG_URL: searxng_url, BRAVE_API_KEY: key, BRAVE_API_BASE: base } = variables;
  return {
    chat,
    fast: role("fast") ?? chat,
    vision: role("vision") ?? [chat, ...onCensored].find(({ supports_vision }) => supports_vision),
    reasoner: role("reasoner"),
    onCensored,
    onError: on_error === true ? onCensored : list("on_error", on_error || []),
    fallback: config.fallback,
    search: { searxng_url, brave: key === undefined ? undefined : { key, base }, ...config.search },
    max_daily_tokens: config.max_daily_tokens,
  };
}

/** Every known name, with `undefined` for a provider whose key is not set. */
function resolveProviders(config: AiConfig, variables: Variables): Map<string, Provider | undefined> {
  const names = Object.keys({ ...builtInProviders, ...config.providers });
  return new Map(
    names.map((name) => {
      const entry = parseSection(
        providerSchema,
        { ...builtInProviders[name], ...config.providers[name] },
        "providers",
        name,
      );
      const api_key = entry.api_key ?? (entry.api_key_env ? variables[entry.api_key_env] : undefined);
      return [name, entry.api_key_env && !api_key ? undefined : { ...entry, name, api_key }];
    }),
  );
}

function parseJson(given: unknown): unknown {
  try {
    return typeof given === "string" ? JSON.parse(given) : given;
  } catch (error) {
    // Keep only the position. The rest of the message quotes the JSON, which may contain a key.
    const [place = ""] = / at position \d+/.exec(String(error)) ?? [];
    throw configError(`invalid JSON${place}`);
  }
}

function parseSection<T>(schema: z.ZodType<T>, value: unknown, ...within: string[]): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) =>
    [[...within, ...path].join("."), message].filter(Boolean).join(": "),
  );
  throw configError(problems.join("; "));
}

function configError(problem: string): UserError {
  return new UserError("AI chat is misconfigured. Ask whoever hosts this bot to fix `AI_CONFIG`: {problem}.", {
    problem: plainLine(clip(problem, 400)),
  });
}
