import { clip, plainLine, UserError } from "edgewise";

/** Splits a list of domains, which may be separated by lines, commas or spaces. */
export function splitDomainList(list: string): string[] {
  return list.split(/[\s,;]+/).filter(Boolean);
}

/** Parses a link or a domain as a browser would, so the host is lowercase punycode without any `user@` part. */
export function parseAddress(text: string): URL | undefined {
  return URL.parse(/^https?:/i.test(text) ? text : `https://${text}`) ?? undefined;
}

/** Parses `example.com`, `*.example.com` or `https://www.example.com/page`. A path limits the entry to that path. */
export function parseDomainEntry(entry: string): { host: string; path: string } | undefined {
  const url = parseAddress(entry.replace(/^<|>$/g, "").replace(/^(https?:\/\/)?\*?\./i, "$1"));
  const host = url?.hostname.replace(/^www\.(?=.+\.)|\.$/g, "");
  const isDomain = host && /^[\w-]+(?:\.[\w-]+)*$/.test(host) && entry.includes(".");
  return url && isDomain ? { host, path: url.pathname.toLowerCase().replace(/\/\*?$/, "") } : undefined;
}

export function validateDomainList(list: string): void {
  const invalid = splitDomainList(list).find((entry) => !parseDomainEntry(entry));
  if (invalid === undefined) return;
  throw new UserError("“{entry}” isn't a domain. Enter one per line, such as example.com.", {
    entry: plainLine(clip(invalid, 80)),
  });
}
