import ipaddr from "ipaddr.js";
import type { Config } from "../../platform/config.ts";
import { type ExternalRequest, type ExternalResponse, fetchExternal } from "../../platform/external/fetch.ts";
import { buildUserAgent, type ContactSource } from "../../platform/external/user-agent.ts";
import { UserError } from "../errors/user-error.ts";

const maxUrlLength = 2000;
const maxRedirects = 5;
const defaultTimeoutMs = 10_000;
const localName = /(^[^.]*|\.(localhost|local|localdomain|internal|intranet|lan|home|corp|arpa))$/;

interface UrlContext {
  readonly config: Pick<Config, "ALLOW_PRIVATE_URLS">;
}

/**
 * Checks only the host name, without a DNS lookup. A public name that resolves to a private IP address is stopped by
 * the network instead, because a Worker's `fetch` cannot reach one.
 */
export function isPrivateHost(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.+$/g, "");
  return ipaddr.isValid(host) ? ipaddr.process(host).range() !== "unicast" : localName.test(host);
}

/**
 * Parses a URL as people paste it, perhaps in `<…>` or without a scheme. Throws a `UserError` if it is invalid, or if
 * its host is private and `ALLOW_PRIVATE_URLS` is off.
 */
export function parseUserUrl({ config }: UrlContext, input: string): URL {
  const text = input.trim().replace(/^<(.*)>$/, "$1");
  const hasScheme = /^[a-z][a-z\d+-]*:(?!\d+(\/|$))/i.test(text);
  const url = text.length > maxUrlLength ? null : URL.parse(hasScheme ? text : `https://${text}`);
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    throw new UserError("That isn't a valid URL. It should start with https://.");
  }
  if (url.username || url.password) throw new UserError("Remove the username and password from the URL.");
  if (isPrivateHost(url.hostname) && !config.ALLOW_PRIVATE_URLS) {
    throw new UserError("That URL points to a private network, which isn't allowed. Use a public URL.");
  }
  return url;
}

/**
 * Fetches an untrusted URL, such as one from a member or a web page, and validates every redirect. Only GET requests
 * follow redirects. The request bypasses Cloudflare's cache, and its User-Agent includes the operator's contact.
 */
export async function fetchUserUrl(
  ctx: UrlContext & ContactSource,
  input: string,
  request: Omit<ExternalRequest, "service"> = {},
): Promise<ExternalResponse> {
  let url = parseUserUrl(ctx, input);
  const headers = { "User-Agent": await buildUserAgent(ctx), ...request.headers };
  const deadline = Date.now() + (request.timeout ?? defaultTimeoutMs);
  for (let redirects = 0; redirects <= maxRedirects; redirects++) {
    const response = await fetchExternal(url, {
      ...request,
      headers,
      cache: "no-store",
      service: url.hostname,
      timeout: deadline - Date.now(),
    });
    const location = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get("Location");
    if (!location || (request.method ?? "GET") !== "GET") return response;
    url = parseUserUrl(ctx, URL.parse(location, url.href)?.href ?? "");
  }
  throw new UserError("That URL redirects too many times. Use the final URL instead.");
}
