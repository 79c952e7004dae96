import { parseAddress, parseDomainEntry } from "./domains.ts";

export interface Link {
  /** In lowercase punycode, without `www.`. */
  readonly host: string;
  readonly path: string;
  readonly query: string;
  /** False for text such as `main.rs`, which is probably not meant as a link. */
  readonly isCertain: boolean;
}

export interface Invite extends Link {
  /** Missing for a third-party service, whose invites Discord can't look up. */
  readonly code?: string;
}

/** A path ends at markdown, or where another link starts. */
const path = String.raw`(?:[/\\?#](?:(?!https?://)[^\s<>()[\]|*"\x60])*)?`;
const fullLink = String.raw`https?:[/\\]{1,8}(?:[^\s/\\?#<>]{0,256}@)?[\p{L}\p{N}\p{M}\p{So}%._。:-]+${path}`;
const bareDomain = String.raw`(?<![\p{L}\p{N}_.@-])(?:[\p{L}\p{N}-]{1,63}\.){1,8}\p{L}[\p{L}\p{N}-]{1,23}${path}`;
const linkPattern = new RegExp(`(?<full>${fullLink})|${bareDomain}`, "giu");

/** Many domain endings are also file extensions, so without `https://` only these are taken as links. */
const evidentLink =
  /^www\.|^[^/]+\.(?:com|org|gg|xyz)(?:$|[/?#])|^[^/]+\.(?:net|io|co|me|ly|be|ru|de|uk|tv|app|dev|info|link|site|online|shop|store|top|gift|club)\/./;

/** Matches `discord.gg/code`, and also `discord . gg / code` and `.gg/code`, which are meant to slip past filters. */
const disguisedInvite = /(?:\bdiscord ?(?:\.|\(\.\)|\[\.\]|\(?dot\)?) ?|(?<!\S)\.)gg ?\/ ?(?:invite\/)?([\w-]{2,32})/gi;
const inviteServices = ["dsc.gg", "discord.me", "discord.io", "invite.gg"];
const maxHostLength = 253;

/** Finds the links in a message's markdown, including the targets of masked links. */
export function findLinks(markdown: string): Link[] {
  if (!/[.。．]\S{2}|[/／]/.test(markdown)) return [];
  const text = markdown
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .normalize("NFKC")
    .replace(disguisedInvite, "discord.gg/$1");
  return [...text.matchAll(linkPattern)].flatMap(({ 0: found, groups }) => {
    const address = found.replace(/[.,:;!?_~'。]{1,8}$/, "");
    const url = parseAddress(address);
    if (!url || url.hostname.length > maxHostLength) return [];
    return {
      host: url.hostname.replace(/^www\.(?=.+\.)|\.$/g, ""),
      path: url.pathname.replace(/%[2-7][\da-f]/gi, decodeURIComponent),
      query: url.search,
      isCertain: groups?.full !== undefined || evidentLink.test(address),
    };
  });
}

/** Returns the link as an invite, if it is one. Discord's own invites are all written as `discord.gg/code`. */
export function toInvite(link: Link): Invite | undefined {
  if (inviteServices.includes(link.host)) return link.path.length > 1 ? link : undefined;
  if (!/^(?:\w+\.)?discord(?:\.gg|(?:app)?\.com)$/.test(link.host)) return undefined;
  const pattern = link.host.endsWith(".gg") ? /^\/+(?:invite\/+)?([\w-]+)/i : /^\/+invite\/+([\w-]+)/i;
  const code = pattern.exec(link.path)?.[1];
  return code ? { host: "discord.gg", path: `/${code}`, query: "", isCertain: true, code } : undefined;
}

/** A list of domains. Each includes its subdomains, and can be limited to a path. */
export class DomainList {
  readonly #pathsByHost = new Map<string, string[]>();

  constructor(entries: readonly string[]) {
    for (const entry of entries) {
      const parsed = parseDomainEntry(entry);
      if (!parsed) continue;
      const { host, path } = toInvite({ ...parsed, query: "", isCertain: true }) ?? parsed;
      this.#pathsByHost.set(host, [...(this.#pathsByHost.get(host) ?? []), path]);
    }
  }

  /** Returns the most specific entry that covers the link. */
  find(link: Link): string | undefined {
    const linkPath = `${link.path.toLowerCase()}/`;
    const labels = link.host.split(".");
    // Blocking every `.zip` domain must not block the name of a file.
    const shortest = link.isCertain ? 1 : 2;
    for (; labels.length >= shortest; labels.shift()) {
      const host = labels.join(".");
      const paths = this.#pathsByHost.get(host)?.filter((path) => linkPath.startsWith(`${path}/`));
      if (paths?.length) return host + paths.toSorted().at(-1);
    }
    return undefined;
  }
}
