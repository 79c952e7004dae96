import { type GuildContext, UserError } from "edgewise";
import { parseUserUrl } from "edgewise/http";
import { fillTemplate, readPlaceholders } from "edgewise/text";
import type { Run } from "./run.ts";

const maxNesting = 10;

/**
 * Placeholders may appear in the path and query but never in the host, so members cannot choose the server.
 */
export function assertFixedHost(ctx: Pick<GuildContext, "config">, template: string): void {
  const [host = ""] = template.replace(/^<?([a-z]+:)?[/\\\s]*/i, "").split(/[/?#]/);
  if (/[{}]/.test(host))
    throw new UserError("Placeholders can't be used in a URL's domain. Put them after the / that follows the domain.");
  parseUserUrl(ctx, template);
}

export function parseBody(template: string): unknown {
  try {
    return mapStrings(JSON.parse(template), (text) => text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new UserError(
      "That isn't valid JSON. Check the commas, and put names and placeholders in straight double quotes.",
    );
  }
}

/**
 * Placeholders are substituted after the JSON is parsed, and are URL-encoded, so they cannot inject a field or a
 * parameter.
 */
export async function buildWebhookRequest(
  run: Run,
  given: { url: string; body: string },
): Promise<{ url: URL; body: string }> {
  const values = await readPlaceholders(`${given.url}\n${given.body}`, run.placeholders, run);
  const filledUrl = fillTemplate(given.url, values, ({ text }) => encodeURIComponent(text.toWellFormed()));
  // Encoding leaves `..` unchanged, which would allow path traversal.
  if (/^[^?#]*\/\.{1,2}(?:[/?#]|$)/.test(filledUrl))
    throw new UserError(
      'After its placeholders were filled in, the URL had "." or ".." in its path, which isn\'t allowed.',
    );
  const url = parseUserUrl(run.ctx, filledUrl);
  const json = mapStrings(parseBody(given.body), (part) => fillTemplate(part, values, ({ text }) => text));
  // Without `allowed_mentions`, a Discord webhook would ping anyone that a member mentioned.
  const isDiscord = /(^|\.)discord(app)?\.com$/.test(url.hostname) && typeof json === "object";
  return { url, body: JSON.stringify(isDiscord ? { allowed_mentions: { parse: [] }, ...json } : json) };
}

function mapStrings(json: unknown, change: (text: string) => string, depth = 0): unknown {
  if (typeof json === "string") return change(json);
  if (typeof json !== "object" || json === null) return json;
  if (depth >= maxNesting)
    throw new UserError("That JSON is nested more than {most} levels deep.", { most: maxNesting });
  const inner = (value: unknown): unknown => mapStrings(value, change, depth + 1);
  if (Array.isArray(json)) return json.map(inner);
  return Object.fromEntries(Object.entries(json).map(([key, value]) => [key, inner(value)]));
}
