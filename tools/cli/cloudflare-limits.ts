import { isIP } from "node:net";
import { isPrivateHost } from "../../src/framework/requests/user-url.ts";
import type { Variables } from "./dev-vars.ts";

const MAX_VARIABLE_BYTES = 5 * 1024;

/** Finds variables that work in `edgewise dev` but would fail on Cloudflare. The messages never include a value. */
export function findCloudflareProblems(variables: Variables): { problem: string; fix: string }[] {
  return Object.entries(variables).flatMap(([name, value]) => {
    if (Buffer.byteLength(value) > MAX_VARIABLE_BYTES) {
      return { problem: `${name} is over Cloudflare's limit of 5 KB per variable.`, fix: "Shorten it." };
    }
    const urls = (value.match(/\b(https?|smtps?):\/\/[^\s,"]+/gi) ?? []).flatMap((text) => URL.parse(text) ?? []);
    if (urls.some(({ protocol, port }) => protocol.startsWith("smtp") && port === "25")) {
      return { problem: `${name} uses port 25, which Cloudflare blocks.`, fix: "Use port 465 or 587." };
    }
    if (!urls.some(isUnreachable)) return [];
    return {
      problem: `${name} contains an IP address or a private hostname, which a deployed Worker can't reach.`,
      fix: "Use a public hostname. If the service is on a private network, expose it through a tunnel.",
    };
  });
}

/** On Cloudflare, a TCP socket can connect to a public IP address, but `fetch` accepts only host names. */
export function isUnreachable({ protocol, hostname }: URL): boolean {
  return isPrivateHost(hostname) || (protocol.startsWith("http") && isIP(hostname.replace(/^\[|\]$/g, "")) !== 0);
}
