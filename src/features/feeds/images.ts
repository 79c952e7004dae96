import { findHtmlTags, resolveWebUrl } from "edgewise/text";
import type { Body } from "./item.ts";

/** A Media RSS content or an enclosure. */
interface MediaFile {
  readonly url?: string;
  readonly type?: string;
  readonly medium?: string;
  readonly width?: number;
}

/** Avatars, emoji, share buttons and view counters that blog software adds to every post. */
const decoration =
  /gravatar\.com\/|\/images\/core\/emoji\/|feedburner\.com\/~|(?:stats|pixel)\.(?:wordpress|wp)\.com\//;
const minImageSize = 33;

export function isImage({ url = "", type, medium }: MediaFile): boolean {
  if (medium === "image" || type?.startsWith("image")) return true;
  return medium === undefined && /\.(?:jpe?g|png|gif|webp|avif)(?:[?#]|$)/i.test(url);
}

/** Feeds often offer one image in several sizes. */
export function pickImage(files: readonly MediaFile[]): string | undefined {
  const usable = files.filter(({ url }) => url && !decoration.test(url));
  return usable.toSorted((a, b) => (b.width ?? 0) - (a.width ?? 0))[0]?.url;
}

/** The first image in an item's HTML that is not an icon or a tracking pixel. */
export async function findInlineImage(bodies: readonly Body[], page: string | undefined): Promise<string | undefined> {
  for (const { html, base = page } of bodies) {
    const images = (await findHtmlTags(html, "img")).filter((image) => !isIcon(image));
    const videos = await findHtmlTags(html, "video");
    // With lazy loading, `src` is only a placeholder.
    const sources = [
      ...images.map((image) => image["data-src"] ?? image["data-lazy-src"] ?? image.src ?? image.srcset?.split(" ")[0]),
      ...videos.map(({ poster }) => poster),
    ];
    const found = sources.map((source) => resolveWebUrl(source, base)).find((url) => url && !decoration.test(url));
    if (found) return found;
  }
  return undefined;
}

function isIcon({ width, height, class: classes = "" }: Partial<Record<string, string>>): boolean {
  const isTiny = [width, height].some(
    (size = "") => /^\d+(px)?$/.test(size) && Number.parseInt(size, 10) < minImageSize,
  );
  return isTiny || /\b(?:emoji|wp-smiley|avatar)\b/.test(classes);
}
