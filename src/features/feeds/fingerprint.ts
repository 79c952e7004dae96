import { hashText } from "edgewise/text";
import type { Item } from "./item.ts";
import { normalizeLink } from "./links.ts";

/** Postgres stores fingerprints in this order, so add new fields only at the end. */
const fields = ["id", "link", "path", "title", "date", "body"] as const;
const separator = ".";
const digestLength = 8;
const comparedLength = 1000;

export type Field = (typeof fields)[number];

/** A short digest of each detail that can identify an item, or an empty string where the item has none. */
export type Fingerprint = Readonly<Record<Field, string>>;

export async function computeFingerprint({ id = "", link = "", titleHtml, bodies, date }: Item): Promise<Fingerprint> {
  const [idUrl, url] = [normalizeLink(id), normalizeLink(link)];
  const body = bodies?.[0]?.html;
  const details = [
    idUrl ? idUrl.host + idUrl.path : id,
    url ? url.host + url.path : link,
    url?.path ?? link,
    normalizeText(titleHtml ?? body),
    String(date ?? ""),
    normalizeText(body),
  ];
  return fromDigests(
    await Promise.all(details.map(async (text) => text && (await hashText(text)).slice(-digestLength))),
  );
}

/** The stored form of a fingerprint. */
export function toMark(fingerprint: Fingerprint): string {
  return fields.map((field) => fingerprint[field]).join(separator);
}

export function parseMark(mark: string): Fingerprint {
  return fromDigests(mark.split(separator));
}

/** Version 0.1 stored single digests. */
export function isLegacyMark(mark: string): boolean {
  return !mark.includes(separator);
}

function fromDigests([id = "", link = "", path = "", title = "", date = "", body = ""]: string[]): Fingerprint {
  return { id, link, path, title, date, body };
}

function normalizeText(html = ""): string {
  return html.slice(0, comparedLength).replace(/\s+/g, " ").trim().toLowerCase();
}
