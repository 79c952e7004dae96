import { plainLine, UserError } from "edgewise";

export interface Address {
  /** Where the code is sent. The `+tag` is removed, so that the code proves ownership of the mailbox being claimed. */
  readonly mailbox: string;
  /** The canonical form, which is the same for every spelling of one mailbox. */
  readonly identity: string;
}

/** Excludes quotes, and also `%` and `!`, which some mail servers use to relay to another domain. */
const localPart = /^[\w'=-]+(\.[\w'=-]+)*$/;
const asciiDomain = /^(?=.{1,253}$)([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]{0,61}[a-z\d]$/;
const gmailDomains = ["gmail.com", "googlemail.com"];

/** Returns the domain in lowercase punycode, or `undefined` if it is invalid. */
function normalizeDomain(text: string): string | undefined {
  if (!/^[\p{L}\p{M}\p{N}.-]+$/u.test(text) || !URL.canParse(`http://${text}`)) return undefined;
  const { hostname } = new URL(`http://${text}`);
  return asciiDomain.test(hostname) ? hostname : undefined;
}

export function parseDomains(text: string): string[] {
  const items = text.split(/[\s,;]+/).filter(Boolean);
  const domains = items.map((item) => {
    const domain = normalizeDomain(item.replace(/^\*?[@.]/, ""));
    if (domain) return domain;
    throw new UserError("{item} isn't a valid domain. Enter a domain such as example.edu.", { item: plainLine(item) });
  });
  return [...new Set(domains)];
}

export function parseAddress(text: string, allowed: readonly string[]): Address {
  const [, local = "", host = ""] = /^([^@+]{1,64})(?:\+[\w.+=-]*)?@([^@]+)$/.exec(text.trim()) ?? [];
  const domain = normalizeDomain(host);
  if (!domain || !localPart.test(local)) {
    throw new UserError("That isn't a valid email address. Enter a single address, such as name@example.edu.");
  }
  if (!allowed.some((parent) => domain === parent || domain.endsWith(`.${parent}`))) {
    throw new UserError("This server only accepts email addresses from {domains}.", { domains: allowed.join(", ") });
  }
  const name = local.toLowerCase();
  const identity = gmailDomains.includes(domain) ? `${name.replaceAll(".", "")}@gmail.com` : `${name}@${domain}`;
  return { mailbox: `${local}@${domain}`, identity };
}
