import { type Attachment, type GuildContext, reportFailure } from "edgewise";
import { fetchExternal } from "edgewise/http";
import { commonImageFormats, detectImageFormat } from "edgewise/images";
import type { Image } from "./model/transcript.ts";

const maxImages = 4;
const maxSide = 1024;
/** After scaling. In base64 this is just under the 5 MB that Anthropic takes. */
const maxBytes = 3_500_000;

export function isImage({ content_type }: Attachment): boolean {
  return content_type?.startsWith("image/") ?? false;
}

/** `skipped` counts the images that were over the limit, too large, unreachable or not really images. */
export async function loadImages(
  ctx: GuildContext,
  attachments: readonly Attachment[],
): Promise<{ images: Image[]; skipped: number }> {
  const wanted = attachments.filter(isImage);
  const loaded = await Promise.all(wanted.slice(-maxImages).map((attachment) => loadImage(ctx, attachment)));
  const images = loaded.filter((image) => image !== undefined);
  return { images, skipped: wanted.length - images.length };
}

async function loadImage(ctx: GuildContext, attachment: Attachment): Promise<Image | undefined> {
  for (const url of listImageUrls(attachment)) {
    try {
      const response = await fetchExternal(url, { service: "Discord", maxBytes });
      // Discord lets a Worker download a command's attachments, but not a message's.
      if (response.status === 403) return buildLinkedImage(url, attachment);
      const { bytes } = response.expectSuccess();
      // Discord takes the type from the file name, but providers reject an image with the wrong type.
      const format = detectImageFormat(bytes);
      return format && { mediaType: `image/${format}`, data: bytes };
    } catch (error) {
      reportFailure(ctx, error);
    }
  }
  return undefined;
}

function buildLinkedImage(url: string, { content_type: mediaType = "" }: Attachment): Image | undefined {
  const isReadable = commonImageFormats.some((format) => mediaType === `image/${format}`);
  return isReadable ? { mediaType, data: new URL(url) } : undefined;
}

/** The URLs to try in order. Discord's media proxy scales a large image down, which a Worker has no CPU time for. */
export function listImageUrls({ url, proxy_url, size, width, height }: Attachment): string[] {
  const original = size <= maxBytes ? [url] : [];
  if (!proxy_url || !width || !height || Math.max(width, height) <= maxSide) return original;
  const scale = maxSide / Math.max(width, height);
  const scaled = new URL(proxy_url);
  scaled.searchParams.set("width", String(Math.max(1, Math.round(width * scale))));
  scaled.searchParams.set("height", String(Math.max(1, Math.round(height * scale))));
  scaled.searchParams.set("format", "webp");
  return [scaled.href, ...original];
}
