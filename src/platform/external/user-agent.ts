import type { Config } from "../config.ts";
import type { Discord } from "../discord/client.ts";
import { waitAtMost } from "../timeout.ts";

const lookupTimeoutMs = 1_000;
const retryAfterMs = 60_000;

export const anonymousUserAgent = "Edgewise (a Discord bot)";

export interface ContactSource {
  readonly config: Pick<Config, "OPERATOR_CONTACT">;
  readonly discord?: Discord;
}

/** Keyed by the config object, so the result is cached for the life of the isolate. */
const lookups = new WeakMap<object, { readonly workerUrl?: string; readonly at: number }>();

/** A User-Agent that says how to reach the operator. Wikimedia allows only ten requests a minute without one. */
export async function buildUserAgent(ctx: ContactSource): Promise<string> {
  const contact = ctx.config.OPERATOR_CONTACT ?? (await findWorkerUrl(ctx));
  return contact ? `Edgewise (a Discord bot; ${contact})` : anonymousUserAgent;
}

/** A job has no request to take the Worker's URL from, but Discord knows it as the interactions endpoint. */
async function findWorkerUrl({ config, discord }: ContactSource): Promise<string | undefined> {
  const last = lookups.get(config);
  if (!discord || (last && (last.workerUrl || Date.now() < last.at + retryAfterMs))) return last?.workerUrl;

  lookups.set(config, { at: Date.now() });
  const lookup = discord.applications.getCurrent().then(
    ({ interactions_endpoint_url: endpoint }) => {
      const workerUrl = URL.parse(endpoint ?? "")?.origin;
      lookups.set(config, { workerUrl, at: Date.now() });
      return workerUrl;
    },
    // An outside request must not fail because Discord does.
    () => undefined,
  );
  return waitAtMost(lookupTimeoutMs, lookup);
}
